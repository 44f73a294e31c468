import * as arrow from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import { DataError } from "../../runtime/index.js";
import { listed } from "../support/agree.js";
import { build } from "../support/build.js";

const saw = await build(`
  sort User: number
  sort Film: string
  relation Saw(who: User, film: Film)
  relation Fan(who: User)
  query q(u, f) := Fan(u) & !Saw(u, f) order by u`);
const edges = await build("E(x, y) order by x");

describe("input shapes", () => {
  function* rows() {
    yield [1, "Ran"];
    yield [2, "Up"];
  }
  test.each([
    [
      "tuples",
      () => [
        [1, "Ran"],
        [2, "Up"],
        [1, "Ran"],
      ],
    ],
    [
      "objects",
      () => [
        { who: 1, film: "Ran", stars: 5 },
        { film: "Up", who: 2 },
      ],
    ],
    ["a generator", rows],
    ["a map", () => new Map(rows())],
    ["columns", () => ({ columns: [Uint8Array.of(1, 2), ["Ran", "Up"]] })],
  ])("%s", (_, Saw) => {
    for (const Fan of [
      [1],
      [[1]],
      [{ who: 1 }],
      new Set([1]),
      Int32Array.of(1),
      { columns: [[1]] },
    ]) {
      expect([...saw.prepare({ Saw: Saw(), Fan, Other: 7 })]).toEqual([[1, "Up"]]);
    }
  });

  test.each([0, 5000, -7])("typed columns from %i on are neither changed nor kept", (base) => {
    const columns = [Int32Array.of(3, 1, 1), Int32Array.of(0, 2, 0)].map((c) =>
      c.map((v) => v + base),
    );
    const before = structuredClone(columns);
    expect(edges.count({ E: { columns } })).toBe(3n);
    const index = edges.prepare({ E: { columns } });
    expect(columns).toEqual(before);
    for (const column of columns) column.fill(base + 2);
    const expected = [
      [1, 0],
      [1, 2],
      [3, 0],
    ].map((row) => row.map((v) => v + base));
    expect([[...index], index.count(), index.at(2), index.stats.maxDegree]).toEqual([
      expected,
      3n,
      expected[2],
      2,
    ]);
  });
});

describe("values", () => {
  test("keep their type and their order", async () => {
    const values = [
      -Infinity,
      -(2 ** 53) + 1,
      -(2 ** 31) - 1,
      -1.5,
      0,
      2,
      10,
      2 ** 31,
      "",
      "10",
      "2",
      "a",
      "\ud83d\ude00",
      "\uff21",
    ];
    const index = (await build("A(x) order by x")).prepare({ A: [-0, ...values.toReversed()] });
    expect([...index].flat()).toEqual(values);
    expect(index.test(-0)).toBe(true);
  });

  test("the two ends of the 32-bit range are told apart", () => {
    const E = { columns: [Int32Array.of(-(2 ** 31)), Int32Array.of(2 ** 31 - 1)] };
    expect([...edges.prepare({ E })]).toEqual([[-(2 ** 31), 2 ** 31 - 1]]);
  });

  test("bigints", async () => {
    const module = await build(
      "sort Id: bigint relation A(id: Id) A(x) & x > 9007199254740992 order by x",
    );
    const index = module.prepare({
      A: { columns: [BigInt64Array.of(2n ** 60n, 5n, 2n ** 53n + 1n)] },
    });
    expect([...index].flat()).toEqual([2n ** 53n + 1n, 2n ** 60n]);
    expect(() => module.prepare({ A: [5] })).toThrow(
      "Relation A, row 1, column 1 (id): expected a bigint, found 5",
    );
  });

  test("a value outside the domain is no answer, even where negation would let it be", async () => {
    const index = (await build("!A(x)")).prepare({ A: [0, 4] }, { domain: [2] });
    expect(index.test(2)).toBe(true);
    for (const value of [1, 5, -1, 2.5, "2", 2n, null, undefined, NaN])
      expect(index.test(value)).toBe(false);
    expect([index.test(), index.test(2, 2)]).toEqual([false, false]);
  });
});

describe("DataError", () => {
  test.each([
    [{ Fan: [] }, "Relation Saw: missing from db"],
    [
      { Fan: "12", Saw: [] },
      'Relation Fan: expected an iterable of rows or { columns: [...] }, found "12"',
    ],
    [{ Fan: [], Saw: [[1, "a"], [2]] }, "Relation Saw, row 2: expected 2 columns, found 1"],
    [{ Fan: [], Saw: [1] }, "Relation Saw, row 1: expected 2 columns, found the bare value 1"],
    [
      { Fan: [], Saw: [[1, 2]] },
      "Relation Saw, row 1, column 2 (film): expected a string, found 2",
    ],
    [
      { Fan: [1, null], Saw: [] },
      "Relation Fan, row 2, column 1 (who): expected a number, found null",
    ],
    [{ Fan: [], Saw: [{ who: 1 }] }, "row 1, column 2 (film): expected a string, found undefined"],
    [{ Fan: [0.5, NaN], Saw: [] }, "row 2, column 1 (who): expected a number, found NaN"],
    [{ Fan: [2 ** 53], Saw: [] }, "row 1, column 1 (who): 9007199254740992 is past 2^53"],
    [{ Fan: { columns: [Float64Array.of(1, NaN)] }, Saw: [] }, "Relation Fan, row 2, column 1"],
    [
      { Fan: [], Saw: { columns: [[1], Int32Array.of(1)] } },
      "row 1, column 2 (film): expected a string",
    ],
    [
      { Fan: [], Saw: { columns: [[1, 2], ["a"]] } },
      "column 2 (film): has 1 rows, and column 1 has 2",
    ],
    [{ Fan: [], Saw: { columns: [[1]] } }, "Relation Saw: expected 2 columns, found 1"],
    [null, "db must be an object of relations, found null"],
  ])("%j", (db, message) => {
    for (const run of [saw.prepare, saw.count]) {
      expect(() => run(db)).toThrow(DataError);
      expect(() => run(db)).toThrow(message);
    }
  });

  test("carries its name and place", () => {
    expect(() =>
      edges.prepare({
        E: [
          [1, 2],
          [3, true],
        ],
      }),
    ).toThrow(expect.objectContaining({ name: "DataError", relation: "E", row: 2, column: 2 }));
  });

  test("an inherited member is no relation", async () => {
    const module = await build("constructor(x)");
    expect(() => module.prepare({})).toThrow("Relation constructor: missing from db");
  });
});

describe("options", () => {
  const db = { Fan: [1], Saw: [] };

  test("domain adds to a sort", () => {
    expect([...saw.prepare(db, { domain: { Film: new Set(["Up"]) } })]).toEqual([[1, "Up"]]);
    expect(() => saw.prepare(db, { domain: { Flim: [] } })).toThrow(
      "names the sort Flim; the query has User, Film",
    );
    expect(() => saw.prepare(db, { domain: { Film: [1] } })).toThrow(
      "The domain of Film, value 1: expected a string",
    );
  });

  test("bad settings are refused", () => {
    for (const epsilon of [0, 2, NaN, "1"])
      expect(() => saw.prepare(db, { epsilon })).toThrow(/epsilon must be/);
    for (const maxEntries of [-1, NaN])
      expect(() => saw.prepare(db, { maxEntries })).toThrow(/maxEntries must be/);
  });

  test("onProgress names each stage", async () => {
    const stages = [];
    const module = await build("def Two(x, z) := exists y. E(x, y) & E(y, z)  Two(x, z)");
    module.prepare({ E: [[1, 2]] }, { onProgress: ({ stage }) => stages.push(stage) });
    expect(stages).toEqual(["reading E", "numbering Element", "building Two"]);
  });
});

describe("the index", () => {
  const E = [
    [1, 2],
    [2, 1],
    [1, 3],
    [1, 3],
    [1, 1],
    [7, 1],
  ];

  test("has independent iterators and fresh tuples", async () => {
    for (const source of ["!E(x, y)", "!E(x, y) | E(y, _) order by x"]) {
      const index = (await build(source)).prepare({ E });
      const all = listed(index);
      const inner = [];
      for (const answer of index) inner.push([answer, [...index], listed(index)]);
      expect(inner).toEqual(all.map((answer) => [answer, all, all]));
    }
  });

  test("forEach stops at false, and at nothing else", async () => {
    const index = (await build("E(x, y) | A(x) & A(y)")).prepare({ E, A: [5, 6] });
    const returns = [0, null, undefined, "", false, true];
    let calls = 0;
    index.forEach(() => returns[calls++]);
    expect(calls).toBe(5);
  });

  test("stats", () => {
    const { elements, maxDegree, hub, tables } = edges.prepare({ E }).stats;
    expect({ elements, maxDegree, hub }).toEqual({
      elements: 4,
      maxDegree: 3,
      hub: { sort: "Element", value: 1 },
    });
    expect(tables).toEqual([{ name: "E", entries: 5, bytes: expect.any(Number) }]);
    expect(edges.prepare({ E: [] }).stats).toMatchObject({
      elements: 0,
      maxDegree: 0,
      hub: undefined,
    });
  });
});

describe("an Arrow table", () => {
  const films = arrow.dictionary(arrow.utf8());
  const tableOf = (columns: Record<string, unknown[]>, types: Record<string, arrow.DataType>) =>
    arrow.tableFromArrays(columns, { types, maxBatchRows: 2, useBigInt: true });

  test("gives its columns by name, and only the values that a row has", () => {
    const columns = { other: [0, 0, 0], film: ["Ran", "Up", "Ran"], who: [1n, 2n, 3n] };
    const whole = tableOf(columns, { film: films, who: arrow.int64() });
    expect([...saw.prepare({ Saw: whole, Fan: [1, 3] })]).toEqual([
      [1, "Up"],
      [3, "Up"],
    ]);
    const lastBatch = whole.children.map((column) => new arrow.Column(column.data.slice(1)));
    expect(saw.count({ Saw: new arrow.Table(whole.schema, lastBatch), Fan: [1, 3] })).toBe(1n);
  });

  test("gives its columns by position, if they have no names", () => {
    const table = tableOf({ a: [1, 2], b: ["x", "y"] }, {});
    expect([...edges.prepare({ E: table })]).toEqual([
      [1, "x"],
      [2, "y"],
    ]);
    expect(() => edges.prepare({ E: table.selectAt([0, 1, 0]) })).toThrow("3 columns");
  });

  test("may have nulls, times and long integers", async () => {
    const posts =
      await build(`sort Id: bigint sort Day: date relation P(id: Id, day: Day, tag?, note?)
      query q(id, day) := P(id, day, null, null)`);
    const day = new Date("2026-03-01");
    const columns = { id: [1, 2, 3], day: [day, day, day], tag: ["a", "b", null] };
    const P = tableOf(columns, { day: arrow.dateDay(), tag: films });
    expect([...posts.prepare({ P })]).toEqual([[3n, "2026-03-01"]]);
  });

  test("has its faults named by row", () => {
    const Saw = tableOf({ who: [1, 2, 3], film: ["Ran", "Ran", null] }, { film: films });
    expect(() => saw.count({ Saw, Fan: [] })).toThrow(/row 3, column 2 \(film\): .*null/);
    const Fan = tableOf({ who: [2n ** 53n + 1n] }, { who: arrow.int64() });
    expect(() => saw.count({ Saw: [], Fan })).toThrow("past 2^53");
    expect(() => saw.count({ Saw: Fan, Fan })).toThrow(/column 2 \(film\): not among/);
  });
});
