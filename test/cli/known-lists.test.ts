import fc from "fast-check";
import { expect, test } from "vitest";
import { withKnownLists } from "../../compiler/tools/cli/known-lists.js";
import { loadRelations, toDatabase } from "../../compiler/tools/load/database.js";
import { LoadError, type Source } from "../../compiler/tools/load/index.js";
import type { CodedColumn } from "../../compiler/tools/load/values/column.js";
import { borrow, type Schema, type Value, type ValueType } from "../../runtime/index.js";

function source(name: string, text: string): Source {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    const all = Buffer.from(text);
    for (let at = 0; at < all.length; at += 1 << 16) yield all.subarray(at, at + (1 << 16));
  }
  return { name, bytes: bytes() };
}

const schemaWith = (type: ValueType, constants: readonly Value[] = []): Schema => ({
  sorts: { S: type },
  relations: {
    A: { sorts: ["S"], optional: [true] },
    B: { sorts: ["S", "S"], optional: [true, true] },
  },
  constants: { S: constants },
});

async function load(schema: Schema, a: Source, b: Source) {
  const relations = { A: { file: a }, B: { file: b } };
  const options = { relations, header: false, onWarning: () => {} };
  return (await loadRelations(schema, undefined, options)).relations;
}

/** The values by id, the ids of `sought`, and the rows. */
function encoding(schema: Schema, db: object, extras: Value[], sought: readonly Value[]): unknown {
  const store = borrow(schema, db, { domain: { S: extras } });
  const sort = store.sort("S");
  const values = Array.from(sort.elements.values, (id) => sort.value(id));
  const ids = [...values.slice(0, 20), ...sought, null].map((value) => sort.id(value));
  const rows = ["A", "B"].map((name) => store.relation(name).columns.map((ids) => ids.join()));
  return [values, ids, rows];
}

const words = ["ann", "bob", "a name that is a long key", "Jos\u00e9", "Jose\u0301", "\u212a", "K"];
const numerals = ["7", "007", "7.0", "2.5", "2.50", "-3", "-03", "5000000000", "5e9", "0", "-0"];

/** Many of a format's spellings give the same value. */
const spellings = {
  csv: {
    words: [...words, '"ann"', " ann", 'a"b', '"a""b"', ""],
    numbers: [...numerals, '"7"', '"2.5"', ""],
    dates: ["2026-03-01", "2026/3/1", "2026-03-02", "2026-03-03", ""],
  },
  jsonl: {
    words: [...words.map((word) => `"${word}"`), '"\\u0061nn"', "true", '"true"', "null"],
    numbers: [...numerals.filter((text) => !/^-?0\d/.test(text)), '"7"', '"2.5"', '"-3"', "null"],
    dates: ['"2026-03-01"', '"2026/3/1"', '"2026-03-02"', "null"],
  },
};

type Topic = keyof typeof spellings.csv;

const fileOf = (topics: readonly Topic[], width: number) =>
  fc.constantFrom("csv" as const, "jsonl" as const).chain((format) =>
    fc
      .subarray(
        topics.flatMap((topic) => spellings[format][topic]),
        { minLength: 1, maxLength: 4 },
      )
      .chain((cells) =>
        fc.array(fc.array(fc.constantFrom(...cells), { minLength: width, maxLength: width })),
      )
      .map((rows) => ({
        name: `r.${format}`,
        text: rows.map((row) => (format === "csv" ? `${row}\n` : `[${row}]\n`)).join(""),
      })),
  );

const sorts: [ValueType, Topic[], Value[]][] = [
  ["element", ["words"], [...words, "eve", 7]],
  ["element", ["numbers"], ["2.50", 2.5, 7, 8]],
  ["element", ["words", "numbers"], ["ann", 7]],
  ["string", ["words", "numbers"], [...words, "7"]],
  ["number", ["numbers"], [2.5, 7, 8]],
  ["bigint", ["numbers"], [7n, 8n]],
  ["date", ["dates"], ["2026-03-01", "2020-01-01"]],
];

test.each(sorts)("%s of %s gets the ids that the runtime gives", async (type, topics, named) => {
  let known = 0;
  const some = fc.subarray(named, { maxLength: 2 });
  const agrees = fc.asyncProperty(
    fileOf(topics, 1),
    fileOf(topics, 2),
    some,
    some,
    async (a, b, constants, extras) => {
      const schema = schemaWith(type, constants);
      const relations = await load(schema, source(a.name, a.text), source(b.name, b.text)).catch(
        (error: unknown) => void expect(error).toBeInstanceOf(LoadError),
      );
      if (!relations) return;
      const columns = relations.flatMap(({ columns }) => columns);
      known += Number(columns.some((column) => (column as CodedColumn).isDistinct));
      const describe = (db: object) => encoding(schema, db, extras, named);
      const db = toDatabase(relations);
      expect(describe(withKnownLists(db, relations))).toEqual(describe(db));
    },
  );
  await fc.assert(agrees, { seed: 12, numRuns: 300 });
  expect(known).toBeGreaterThan(10);
});

test("a list is not taken for distinct once the table has stopped keeping every id", async () => {
  const ids = Array.from({ length: 200_000 }, (_, at) => `${1e12 + at}\n`).join("");
  const [a] = await load(schemaWith("element"), source("a.csv", ids + ids), source("b.csv", ""));
  const { list, isDistinct } = a!.columns[0] as CodedColumn;
  expect([list.length > 200_000, isDistinct]).toEqual([true, false]);
});

test.each([
  ["element", "", []],
  ["element", "n7\neve\n", ["n5", "zed"]],
  ["string", "n7\nJose\u0301\n", []],
] as const)("a long list of type %s gets those ids too, beside %j", async (type, a, named) => {
  const name = (at: number): string => (at === 9 ? "" : at === 4 ? "Jos\u00e9" : `n${at}`);
  const lines = Array.from({ length: 270_000 }, (_, at) => `${name(at % 701)},${name(at % 997)}\n`);
  const text = lines.filter((line) => line !== ",\n").join("");
  const schema = schemaWith(type, named);
  const b = a === "" ? text.replaceAll("\u00e9", "e") : text;
  const relations = await load(schema, source("a.csv", a), source("b.csv", b));
  const { list, isDistinct } = relations[1]!.columns[0] as CodedColumn;
  const db = toDatabase(relations);
  const known = withKnownLists(db, relations);
  borrow(schema, known);
  expect([isDistinct, list.unpacked.length < list.length]).toEqual([true, a === ""]);
  expect(encoding(schema, known, [], ["n996"])).toEqual(encoding(schema, db, [], ["n996"]));
});
