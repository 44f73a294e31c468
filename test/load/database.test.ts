import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, expectTypeOf, test, vi } from "vitest";
import { loadDatabase, type LoadProgress } from "../../compiler/tools/load/index.js";
import type { Rows } from "../../runtime/index.js";
import { folderWith, rowsOf, schemaOf } from "./support.js";

const rows = (db: object) => Object.entries(db).map(([name, value]) => [name, rowsOf(value)]);

test("a folder's files are matched in any letter case", async () => {
  const folder = folderWith({
    "e.CSV.gz": gzipSync("1,2\n"),
    "BLUE.json": "[1]",
    Red: "2\n",
    "E.md": "",
  });
  const db = await loadDatabase(schemaOf({ E: "_ _", Blue: "_", Red: "_" }), folder);
  expect(rows(db)).toEqual([
    ["E", [[1, 2]]],
    ["Blue", [[1]]],
    ["Red", [[2]]],
  ]);
});

test("a missing file's error says what was looked for", async () => {
  await expect(
    loadDatabase(schemaOf({ Red: "_" }), folderWith({ "reds.csv": "" })),
  ).rejects.toThrow(/no file for Red. Looked for Red.csv, Red.tsv, .*among "reds.csv"/);
});

test("two files for one relation, or one for two, are refused", async () => {
  const folder = folderWith({ "A.csv": "1", "A.tsv": "2", "E.csv": "3" });
  await expect(loadDatabase(schemaOf({ A: "_" }), folder)).rejects.toThrow("could each be A");
  await expect(loadDatabase(schemaOf({ E: "_", e: "_" }), folder)).rejects.toThrow("no file for e");
  await expect(loadDatabase(schemaOf({ E: "_", F: "_" }), join(folder, "E.csv"))).rejects.toThrow(
    "holds one relation, but the query needs E, F",
  );
});

test("a relation's own file and options win", async () => {
  const folder = folderWith({ "A.csv": "x\ny\n", "B.csv": "1\n", "other.txt": "x\ny\n" });
  const db = await loadDatabase(schemaOf({ A: "_", B: "_" }), folder, {
    header: true,
    relations: { B: { file: join(folder, "other.txt"), header: false } },
  });
  expect(rows(db)).toEqual([
    ["A", [["y"]]],
    ["B", [["x"], ["y"]]],
  ]);
});

test("relations may be named after members of Object", async () => {
  const folder = folderWith({ "db.json": '{"__proto__": [1], "constructor": [2]}' });
  const schema = schemaOf({ ["__proto__"]: "_", constructor: "_" });
  const db = await loadDatabase(schema, join(folder, "db.json"));
  expect(rows(db)).toEqual([
    ["__proto__", [[1]]],
    ["constructor", [[2]]],
  ]);
});

test("a path that is absent, unreadable or for no relation is named", async () => {
  const schema = schemaOf({ A: "_" });
  const folder = folderWith({});
  await expect(loadDatabase(schema)).rejects.toThrow("no data was given for A");
  await expect(loadDatabase(schema, join(folder, "x"))).rejects.toThrow(
    /x: cannot be read: no such file/,
  );
  const relations = { A: { file: folder } };
  await expect(loadDatabase(schema, undefined, { relations })).rejects.toThrow("directory");
  await expect(loadDatabase(schema, folder, { relations: { B: {} } })).rejects.toThrow(
    "no relation B",
  );
});

test("with no listener, a warning goes to the process", async () => {
  const emitWarning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await loadDatabase(schemaOf({ A: "_" }), folderWith({ "A.csv": "1,2\n" }));
  expect(emitWarning).toHaveBeenCalledWith(expect.stringContaining("left over"), "LoadWarning");
  emitWarning.mockRestore();
});

test("whole numbers arrive in typed arrays, with progress, typed by the schema", async () => {
  const reports: LoadProgress[] = [];
  const db = await loadDatabase(
    { sorts: { N: "number" }, relations: { A: { sorts: ["N"] } } },
    folderWith({ "A.csv": "1\n".repeat(70_000) }),
    { onProgress: (progress) => reports.push(progress) },
  );
  expectTypeOf(db.A).toEqualTypeOf<Rows<[number]>>();
  expect(db.A).toEqual({ columns: [new Int32Array(70_000).fill(1)] });
  expect(reports.map(({ rows }) => rows)).toEqual([65_536, 70_000]);
});
