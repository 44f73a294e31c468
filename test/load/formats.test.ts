import { join } from "node:path";
import { gzipSync } from "node:zlib";
import initialize from "sql.js";
import { describe, expect, test } from "vitest";
import { loadDatabase } from "../../compiler/tools/load/index.js";
import { folderWith, read, rowsOf, schemaOf } from "./support.js";

const edges = [
  [1, 2],
  [3, 4],
];

describe("JSON", () => {
  test.each([
    ["r.json", "[[1, 2], [3, 4]]"],
    ["r.json", '[{"b": 2, "a": 1, "c": {}}, {"A": 3, "B": 4}]'],
    ["r.json", '[[1, 2], {"b": 4, "a": 3}]'],
    ["r.json", '{"columns": [[1, 3], [2, 4]]}'],
    ["r.json", '{"other": 1, "R": [[1, 2], [3, 4.0]]}'],
    ["r.json", '{"r": {"columns": [[1, 3], [2, 4]]}}'],
    ["r.json", "// edges\n[[1, 2], [3, 4],]"],
    ["r.json", "[1, 2]\n[3, 4]\n"],
    ["r.jsonl", '\ufeff{"a": 1, "b": 2}\r\n\r\n{"b": 4, "a": 3}'],
    ["r.jsonl", "// edges\n[1, 2]\n[3, 4]"],
    ["r.jsonl", "[\n[1, 2],\n[3, 4]]"],
    ["<stdin>", "[\n[1, 2],\n[3, 4]]"],
    ["<stdin>", "[1, 2]\n[3, 4]\n"],
  ])("%s holding %j", async (file, content) => {
    for (const chunk of [1, 1000]) {
      expect(await read(content, "a b", { file, chunk })).toEqual({ rows: edges, warnings: [] });
    }
  });

  test("one line on standard input is one row", async () => {
    expect((await read('{"a": 1, "b": 2}\n', "a b", { file: "<stdin>" })).rows).toEqual([[1, 2]]);
  });

  test.each<[string, unknown[]]>([
    ["_", [1, "2", "9007199254740993"]],
    ["_:string", ["1", "2", "9007199254740993"]],
    ["_:bigint", [1n, 2n, 9007199254740993n]],
  ])("values keep their digits in %s", async (columns, values) => {
    const { rows } = await read('[1, "2", 9007199254740993]', columns, { file: "r.json" });
    expect(rows.flat()).toEqual(values);
  });

  test("objects with no declared names follow the first one's keys, and say so", async () => {
    expect(await read('[{"p": 1, "q": 2}, {"q": 4, "p": 3}]', "_ _", { file: "r.json" })).toEqual({
      rows: edges,
      warnings: [expect.stringContaining('the keys "p", "q" in that order')],
    });
  });

  test.each([
    ["r.json", "[[1, 2],\n [3, null]]", /^r.json:2, row 2, column 2: .*--skip-incomplete/],
    ["r.json", '[{"a": 1, "b": 2},\n{"a": 3}]', /^r.json:2, row 2, column 2 \("b"\)/],
    ["r.json", "[[1, 2], [3]]", /row 2: this row of R has 1 value, not 2/],
    ["r.json", '{"R": [[1, 2, 3]]}', /row 1: this row of R has 3 values, not 2/],
    ["r.json", "[[1, true]]", /true is neither a number nor a text/],
    ["r.json", '[{"x": 1, "y": 2}]', /no key is named a or b/],
    ["r.json", '{"R": [], "R": []}', /the key "R" twice/],
    ["r.json", '{"S": []}', /key for the relation R; its keys are "S"/],
    ["r.json", '{"columns": [[1], []]}', /differ in length/],
    ["r.json", "[[1, 2],\n[3 4]]", /^r.json:2: is not JSON: comma expected/],
    ["r.json", "", /is not JSON/],
    ["r.jsonl", "[1, 2]\n\n[3,", /^r.jsonl:3: is not JSON/],
  ])("%s holding %j is refused", async (file, content, message) => {
    await expect(read(content, "a b", { file })).rejects.toThrow(message);
  });

  test("deep nesting is refused", async () => {
    await expect(read("[".repeat(50_000), "_", { file: "r.json" })).rejects.toThrow("nested");
  });
});

describe("matrices", () => {
  const market = (kind: string, rest: string) => `%%MatrixMarket matrix ${kind}\n% note\n${rest}`;

  test.each<[string, string, string, unknown[][]]>([
    ["r.mtx", market("coordinate pattern general", "4 4 2\n1 2\n3 4\n"), "_ _", edges],
    [
      "r.txt",
      market("coordinate pattern symmetric", "2 2 2\n2 1\n2 2\n"),
      "_ _",
      [
        [2, 1],
        [1, 2],
        [2, 2],
      ],
    ],
    [
      "r.mtx",
      market("coordinate real skew-symmetric", "2 2 1\n2 1 1.50e+00\n"),
      "_ _ _",
      [
        [2, 1, 1.5],
        [1, 2, -1.5],
      ],
    ],
    [
      "r.mtx",
      market("coordinate complex hermitian", "2 2 1\n2 1 3 -4\n"),
      "_ _ _ _",
      [
        [2, 1, 3, -4],
        [1, 2, 3, 4],
      ],
    ],
    ["r.mtx", market("coordinate real general", "2 2 0\n"), "_ _", []],
    ["r.smat", "5 5 2\n  1   2   1\n  3   4   1\n", "_ _", edges],
  ])("%s holding %j", async (file, content, columns, rows) => {
    expect((await read(content, columns, { file })).rows).toEqual(rows);
  });

  test.each([
    [
      market("coordinate pattern general", "4 4 3\n1 2\n"),
      /gives 3 as the number of entries, but the file has 1/,
    ],
    [
      market("coordinate pattern general", "4 4 1\n1 5\n"),
      /^r.mtx:4, column 2: "5" is not an index/,
    ],
    [market("coordinate real general", "4 4 1\n1 2\n"), /^r.mtx:4: this entry has 2 cells, not 3/],
    [market("array real general", "1 1\n1.0\n"), /coordinate form/],
    ["1 2\n", /numbers of rows, columns and entries/],
  ])("%j is refused", async (content, message) => {
    await expect(read(content, "_ _", { file: "r.mtx" })).rejects.toThrow(message);
  });
});

describe("SQLite", () => {
  async function sqlite(script: string): Promise<Uint8Array> {
    return new (await initialize()).Database().run(script).export();
  }
  const script = `
    CREATE TABLE follows (id, Whom, who); INSERT INTO follows VALUES (x'00', 2, 1), (NULL, 4, 3);
    CREATE VIEW Big AS SELECT 9007199254740993 AS n;
    CREATE TABLE Mixed (v); INSERT INTO Mixed VALUES ('7'), (2), (2.5);
    CREATE TABLE Gaps (v); INSERT INTO Gaps VALUES (1), (NULL);`;

  test.each(["app.db", "app.db.gz"])("tables and views of %s", async (name) => {
    const bytes = await sqlite(script);
    const folder = folderWith({ [name]: name.endsWith("gz") ? gzipSync(bytes) : bytes });
    const schema = schemaOf({ Follows: "who whom", Big: "_:bigint", Mixed: "_" });
    const db = await loadDatabase(schema, join(folder, name));
    expect(Object.values(db).map(rowsOf)).toEqual([
      edges,
      [[9007199254740993n]],
      [["7"], [2], [2.5]],
    ]);
  });

  test("a file in write-ahead mode is read, unless its log has content", async () => {
    const bytes = (await sqlite(script)).fill(2, 18, 20);
    const load = (log: string) =>
      loadDatabase(schemaOf({ Big: "_" }), join(folderWith({ db: bytes, "db-wal": log }), "db"));
    expect(rowsOf((await load("")).Big)).toEqual([["9007199254740993"]]);
    await expect(load("frames")).rejects.toThrow("db-wal");
  });

  test.each([
    [{ Gaps: "_" }, /table Gaps, row 2, column 1 \("v"\): .*--skip-incomplete/],
    [{ Follows: "id" }, /row 1, column 1 \("id"\): a blob/],
    [{ Other: "_" }, /relation Other; it has "follows", "Big"/],
  ])("%j is refused", async (relations, message) => {
    const path = join(folderWith({ db: await sqlite(script) }), "db");
    await expect(loadDatabase(schemaOf(relations), path)).rejects.toThrow(message);
  });

  test("a cut file is refused", async () => {
    const bytes = (await sqlite(script)).subarray(0, 5000);
    await expect(read(bytes, "_")).rejects.toThrow("SQLite cannot read it");
  });
});
