/** The members of a live index, and what it does with bad input and unruly listeners. */
import { describe, expect, test, vi } from "vitest";
import { DataError, Dataset, LimitError, StaleError } from "../../runtime/index.js";
import { build } from "../support/build.js";
import { range } from "../support/range.js";

const apart = await build("live query q(x, y) := Blue(x) & Red(y) & !E(x, y) order by x");
const small = { Blue: [1, 2], Red: [3, 4], E: [[1, 3]] };

const twoSteps = await build("live query q(x, z) := exists y. E(x, y) & E(y, z)");

const posts = await build(`
  sort Id: bigint
  sort Day: date
  relation Post(key id: Id, day: Day, replyTo?: Id)
  live query roots(p, d) := Post(p, d, null) order by d`);

const stateOf = (index) => [
  index.version,
  index.count(),
  [...index],
  index.at(-1),
  index.stats.elements,
];

describe("the first data", () => {
  // Group 0 is a hub, whose row is a tree from the start. Some rows come twice.
  const members = range(900).map((at) => [(at * 7) % 400, at % 3 === 0 ? 0 : at % 41]);
  const shared = range(500).map((at) => [at % 2 === 0 ? 0 : at % 37, (at * 11) % 300]);
  const joined = (Member, Shared) =>
    Member.flatMap(([u, g]) => Shared.filter(([h]) => h === g).map(([, d]) => [u, d, g]));
  const distinct = (rows) =>
    [...new Map(rows.map((row) => [row.join(), row])).values()].sort(
      (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2],
    );

  test.each([
    ["q(u, d) := exists g. Member(u, g) & Shared(g, d) order by u", ([u, d]) => [u, d]],
    ["q(d, u) := exists g. Member(u, g) & Shared(g, d) order by d", ([u, d]) => [d, u]],
    ["q(u, d, g) := Member(u, g) & Shared(g, d) order by u", (row) => row],
  ])("may have hubs and repeats, and then changes, in %s", async (query, answerOf) => {
    const index = (await build(`live query ${query}`)).prepare({ Member: members, Shared: shared });
    expect(JSON.stringify([...index])).toBe(
      JSON.stringify(distinct(joined(members, shared).map(answerOf))),
    );

    // The tables for positions are built after values have come between the first ones.
    const newcomers = range(150).map((at) => [300.5 - 2 * at, at % 5]);
    const leavers = members.filter(([u]) => u % 8 > 0);
    index.update({ delete: { Member: leavers }, insert: { Member: newcomers } });
    const now = [...members.filter(([u]) => u % 8 === 0), ...newcomers];
    const expected = distinct(joined(now, shared).map(answerOf));
    expect(JSON.stringify([...index])).toBe(JSON.stringify(expected));
    for (const at of range(20).map((part) => Math.floor((part * expected.length) / 20)))
      expect(index.at(at)).toEqual(expected[at]);
    index.update({ delete: { Member: now, Shared: shared } });
    expect([index.count(), index.stats.elements]).toEqual([0n, 0]);
  });

  test("may repeat a row, but not its key alone", () => {
    const row = [1n, "2026-03-02", null];
    const index = posts.prepare({ Post: [row, row] });
    expect(() => index.insert("Post", [1n, "2026-03-03", null])).toThrow(/same key/);
    expect([index.delete("Post", row), index.stats.elements]).toEqual([true, 0]);
    expect(() => posts.prepare({ Post: [row, row, [1n, "2026-03-03", null]] })).toThrow(
      /same key \(id\): row 1 is .*, and row 3 is/,
    );
  });
});

describe("rows", () => {
  test("may have any shape that db takes", () => {
    const index = posts.prepare();
    expect(index.insert("Post", [1n, "2026-03-02", null])).toBe(true);
    expect(index.insert("Post", { id: 2n, day: new Date("2026-03-01") })).toBe(true);
    expect(index.insert("Post", { id: 1n, day: "20260302", replyTo: undefined })).toBe(false);
    index.update({
      insert: {
        Post: {
          columns: [
            [3n, 4n],
            ["2026-01-01", "2026-01-02"],
            [1n, null],
          ],
        },
      },
    });
    expect([...index].map(([id]) => id)).toEqual([4n, 2n, 1n]);
    expect([...index.given(new Date("2026-03-01"))]).toEqual([[2n, "2026-03-01"]]);
    expect(index.delete("Post", [2n, "2026-03-01", 9n])).toBe(false);
    expect(index.delete("Post", [2n, "2026-03-01", undefined])).toBe(true);
    expect(index.test(2n, "2026-03-01")).toBe(false);
  });

  test("may be bare values, and come from a dataset", () => {
    const index = apart.prepare(Dataset.from(small, [apart.schema]));
    index.insert("Red", -0);
    expect([...index.given(1)]).toEqual([
      [1, 0],
      [1, 4],
    ]);
  });

  test("that are deleted and inserted again change nothing", () => {
    const index = apart.prepare(small);
    const listing = index[Symbol.iterator]();
    listing.next();
    expect(index.update({ delete: small, insert: small })).toBe(false);
    expect([index.version, [...listing].length]).toEqual([0, 2]);
  });

  test("of a relation called constructor start empty too", async () => {
    const index = (await build("live query q(x) := constructor(x) & !__proto__(x)")).prepare({});
    index.update({ insert: { constructor: [1, 2] } });
    index.insert("__proto__", 2);
    expect([...index]).toEqual([[1]]);
  });
});

describe("an error leaves the index as it was", () => {
  const first = [[1n, "2026-03-01", null]];
  const good = [2n, "2027-01-01", null];
  test.each([
    [(index) => index.insert("Post", [2n, "soon", null]), /Post, row 1, column 2 \(day\)/],
    [(index) => index.delete("Post", [1n]), /expected 3 columns, found 1/],
    [(index) => index.insert("Pots", good), /no relation "Pots"; it has Post/],
    [(index) => index.update({ inserts: {} }), /keys delete and insert, found "inserts"/],
    [(index) => index.update({ insert: [good] }), /insert must be an object, found an array/],
    [
      (index) => index.update({ delete: { Post: first }, insert: { Post: [good, [3]] } }),
      /Post, row 2: expected 3/,
    ],
    [
      (index) => index.update({ insert: { Post: [good, [1n, "2020-01-01", 7n]] } }),
      /same key \(id\): it has \(1n, "2026-03-01", null\), and row 2 is \(1n, "2020-01-01", 7n\)/,
    ],
  ])("%s", (call, message) => {
    const index = posts.prepare({ Post: first });
    const before = stateOf(index);
    const listener = vi.fn();
    index.subscribe(listener);
    expect(() => call(index)).toThrow(DataError);
    expect(() => call(index)).toThrow(message);
    expect([stateOf(index), listener.mock.calls]).toEqual([before, []]);
  });

  test("but a key's row can be replaced, as deletions come first", () => {
    const index = posts.prepare({ Post: first });
    index.update({ insert: { Post: [[1n, "2020-01-01", null]] }, delete: { Post: first } });
    expect([...index]).toEqual([[1n, "2020-01-01"]]);
  });

  test("of a maxEntries that is no size", () => {
    expect(() => apart.prepare({}, { maxEntries: -1 })).toThrow(/maxEntries must be a number/);
  });

  test("past maxEntries in the middle of a batch", () => {
    const path = range(9).map((x) => [x, x + 1]);
    const index = twoSteps.prepare({ E: path }, { maxEntries: 100 });
    const before = stateOf(index);
    const star = range(20).flatMap((x) => [
      [`in ${x}`, "hub"],
      ["hub", `out ${x}`],
    ]);
    const batch = () => index.update({ delete: { E: path.slice(3) }, insert: { E: star } });
    expect(batch).toThrow(LimitError);
    expect(batch).toThrow(/exists y.*100 entries.*40, at the Element "hub". Move a .* head/);
    expect(stateOf(index)).toEqual(before);
    index.insert("E", [9, 0]);
    expect([index.count(), index.at(-1)]).toEqual([10n, [9, 1]]);
  });

  test("past maxEntries while the first position builds its tables", () => {
    const index = twoSteps.prepare({ E: range(9).map((x) => [x, x + 1]) }, { maxEntries: 10 });
    expect(() => index.at(3)).toThrow(LimitError);
    index.update({ delete: { E: range(5).map((x) => [x, x + 1]) } });
    expect(index.at(2)).toEqual([7, 9]);
  });
});

describe("a listing", () => {
  test("that is resumed after a change is stale, and a finished one stays finished", () => {
    const index = apart.prepare(small);
    const open = [index, index.slice(1), index.given(2)].map((each) => each[Symbol.iterator]());
    const finished = index[Symbol.iterator]();
    Array.from(finished);
    open[0].next();
    index.insert("Red", 5);
    for (const each of open) expect(() => each.next()).toThrow(StaleError);
    expect(finished.next().done).toBe(true);
  });

  test("by forEach may change the data only to stop", () => {
    const index = apart.prepare(small);
    expect(() => index.forEach((...row) => void index.insert("E", row))).toThrow(StaleError);
    index.forEach((...row) => !index.insert("E", row));
    expect([...index]).toEqual([[2, 4]]);
  });

  test("by forEach goes on after updates that changed nothing", () => {
    const index = twoSteps.prepare({
      E: range(99).flatMap((x) => [
        [x, x + 1],
        [0, x],
      ]),
    });
    const all = [...index];
    const seen = [];
    index.forEach((...row) => {
      seen.push(row);
      index.update({ delete: { E: [[0, 0]] }, insert: { E: [[0, 0]] } });
    });
    expect(seen).toEqual(all);
  });

  test("by slice is of the data when it starts", () => {
    const index = apart.prepare(small);
    const last = index.slice(-1);
    index.insert("Blue", "b");
    expect([...last]).toEqual([["b", 4]]);
  });
});

describe("listeners", () => {
  test("are called once for each call that changed the data, until they end that", () => {
    const index = apart.prepare();
    const { subscribe } = index.given(1);
    const seen = [];
    const stop = subscribe(() => seen.push([index.version, index.count()]));
    index.update({ insert: small });
    index.insert("Blue", 1);
    index.delete("Red", 3);
    stop();
    index.delete("Red", 4);
    expect(seen).toEqual([
      [1, 3n],
      [2, 2n],
    ]);
  });

  test("that throw do not keep the others from hearing, nor undo the change", () => {
    const index = apart.prepare(small);
    const fail = () => {
      throw new Error("no");
    };
    const later = vi.fn();
    for (const listener of [fail, later]) index.subscribe(listener);
    expect(() => index.insert("Red", 5)).toThrow("no");
    index.subscribe(fail);
    expect(() => index.insert("Red", 6)).toThrow(AggregateError);
    expect([index.count(), later.mock.calls.length]).toEqual([7n, 2]);
  });

  test("that update the index are called again afterwards, and not from within", () => {
    const index = apart.prepare(small);
    const calls = [];
    index.subscribe(() => {
      calls.push("in");
      const answer = index.at(0);
      if (answer) index.insert("E", answer);
      calls.push("out");
    });
    const pages = [];
    index.watch(0, 9, ({ rows }) => pages.push(rows.length));
    index.insert("E", [1, 4]);
    expect([calls.join(" "), pages]).toEqual(["in out in out in out", [3, 1, 0]]);
  });

  test("of watch get copies, and hear only of their own positions", () => {
    const index = apart.prepare(small);
    const pages = [];
    index.watch(0, 2, (page) => {
      pages.push(structuredClone(page));
      page.rows[0].fill(0);
    });
    index.insert("Blue", 9);
    index.insert("E", [1, 4]);
    expect(pages.slice(1)).toEqual([
      {
        rows: [
          [2, 3],
          [2, 4],
        ],
        added: [[2, 4]],
        removed: [[1, 4]],
      },
    ]);
  });

  test("of watch that throw at once are not kept", () => {
    const index = apart.prepare(small);
    expect(() => index.watch(0, 1, () => JSON.parse("{"))).toThrow(SyntaxError);
    expect(() => index.watch("a", 1, () => {})).toThrow(RangeError);
    expect(index.insert("Blue", 0)).toBe(true);
  });
});

describe("memory", () => {
  const bytesOf = (index) => index.stats.tables.reduce((sum, { bytes }) => sum + bytes, 0);
  const edge = (at) => [`n${at}`, `n${at + 1}`];

  test("stays flat under ever new strings", () => {
    const index = twoSteps.prepare({ E: range(300).map(edge) });
    index.at(1);
    const sizes = range(3).map((round) => {
      for (let at = 5000 * round; at < 5000 * (round + 1); at++)
        index.update({ delete: { E: [edge(at)] }, insert: { E: [edge(at + 300)] } });
      return bytesOf(index);
    });
    expect(sizes).toEqual([sizes[0], sizes[0], sizes[0]]);
    expect([index.stats.elements, index.count()]).toEqual([301, 299n]);
  });

  test("follows the data down, and views and the domain option last", async () => {
    const module = await build("live query q(x, y) := x != y & !E(x, y) order by x");
    const index = module.prepare(
      { E: range(20_000).map(edge) },
      { domain: new Set(["z"]).values() },
    );
    const view = index.given("z");
    const peak = bytesOf(index);
    index.update({ delete: { E: range(19_999).map(edge) } });
    expect(bytesOf(index)).toBeLessThan(peak / 1000);
    index.insert("E", ["z", "n19999"]);
    expect([[...view], index.count()]).toEqual([[["z", "n20000"]], 4n]);
  });
});

test("counts and positions stay exact past 2^53", async () => {
  const module = await build(
    "live query q(h, a, b, c, d, e) := E(h, a) & E(h, b) & E(h, c) & E(h, d) & E(h, e) order by h",
  );
  const index = module.prepare({ E: range(2001).map((x) => [0, x]) });
  index.insert("E", [1, 5]);
  expect([index.count(), index.rank(1, 5, 5, 5, 5, 5)]).toEqual([2001n ** 5n + 1n, 2001n ** 5n]);
  index.update({ delete: { E: range(1998).map((x) => [0, x]) } });
  expect([index.count(), index.at(-2)]).toEqual([244n, [0, 2000, 2000, 2000, 2000, 2000]]);
});

test("trace names the rows that an update changed", () => {
  const trace = vi.fn();
  twoSteps.prepare({ E: [[1, 2]] }, { trace }).insert("E", [2, 3]);
  expect(trace).toHaveBeenCalledExactlyOnceWith([
    { table: "Element", row: [3], kind: "added" },
    { table: "E", row: [2, 3], kind: "added" },
    { table: "Answers", row: [1, 3], kind: "added" },
  ]);
});

test("a module that is not live has none of this", async () => {
  const { code } = await build("query q(x, y) := Blue(x) & Red(y) & !E(x, y)");
  expect(code).not.toMatch(/Live|onChange|label/);
});
