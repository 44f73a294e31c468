/** Holds a live index against the plain evaluator, after each of many random updates. */
import { deepStrictEqual as same, strictEqual as equal, throws } from "node:assert";
import { assertGiven, assertIndex } from "./agree.js";
import { build } from "./build.js";
import { evaluate, tuples } from "./evaluate.js";
import { generator } from "./generator.js";
import { keepKeys, type Scenario } from "./random.js";
import { range } from "./range.js";
import { parts } from "./scenario.js";

const keyOf = (row) => JSON.stringify(row);

/** Values that no database has, among and beyond those that they do have. */
const STRANGERS = { number: [-7, 1.5, 6.25, 99], other: [1.5, "", "0", "1a", "Z", "b"] };

/** The data as the test believes it to be. */
class Model {
  constructor(scenario: Scenario, db) {
    const used = [scenario.formula, ...scenario.definitions.map(({ body }) => body)]
      .flatMap(parts)
      .flatMap((part) => (part.kind === "atom" ? part.name : (part.relations ?? [])));
    this.scenario = scenario;
    this.names = [...new Set([...scenario.declared, ...used])];
    this.db = this.after({ insert: db }, {});
  }

  after(changes, db = this.db) {
    const rows = (name) => {
      const gone = new Set((changes.delete?.[name] ?? []).map(keyOf));
      const kept = (db[name] ?? []).filter((row) => !gone.has(keyOf(row)));
      const all = [...kept, ...(changes.insert?.[name] ?? [])];
      return [...new Map(all.map((row) => [keyOf(row), row])).values()];
    };
    return Object.fromEntries(Object.keys(this.scenario.schema).map((name) => [name, rows(name)]));
  }

  differs(db) {
    const text = (each) => keyOf(this.names.map((name) => each[name].map(keyOf).sort()));
    return text(db) !== text(this.db);
  }

  breaksKey(db) {
    const kept = keepKeys({ db }, this.scenario.keys).db;
    return this.names.some((name) => kept[name].length < db[name].length);
  }
}

/** One row in or out, a few of each at once, or all of a relation. */
function randomChanges(model, pool, random) {
  const { scenario, names, db } = model;
  const pick = (items) => items[random(items.length)];
  const freshRow = (name) => {
    const row = pick(pool[name]) ?? scenario.schema[name].map(() => random(3));
    return row.map((cell, at) => {
      const isNumber = scenario.sorts[scenario.schema[name][at]] === "number";
      return random(9) > 0 ? cell : pick(STRANGERS[isNumber ? "number" : "other"]);
    });
  };
  const oldRow = (name) => (random(8) > 0 && pick(db[name])) || freshRow(name);
  const some = (row) =>
    Object.fromEntries(names.map((name) => [name, range(random(4)).map(() => row(name))]));
  const name = pick(names);
  return pick([
    () => ({ insert: { [name]: [freshRow(name)] }, name }),
    () => ({ insert: { [name]: [freshRow(name)] }, name }),
    () => ({ delete: { [name]: [oldRow(name)] }, name }),
    () => ({ delete: { [name]: [oldRow(name)] }, name }),
    () => ({ delete: some(oldRow), insert: some(random(3) > 0 ? freshRow : oldRow) }),
    () => (random(3) > 0 ? { insert: some(freshRow) } : { delete: { [name]: db[name] } }),
  ])();
}

function apply(index, { name, ...changes }) {
  if (name === undefined) return index.update(changes);
  return changes.insert
    ? index.insert(name, changes.insert[name][0])
    : index.delete(name, changes.delete[name][0]);
}

/** Keeps a page by the differences alone, and returns a function that checks it. */
function watched(view, start, end) {
  let page;
  view.watch(start, end, ({ rows, added, removed }) => {
    const before = page?.map(keyOf);
    const after = rows.map(keyOf);
    equal(keyOf(before) === keyOf(after), false, "watch called for nothing");
    const lacking = (keys = [], others = []) => keys.filter((key) => !others.includes(key));
    same(added.map(keyOf), lacking(after, before), "added");
    same(removed.map(keyOf), lacking(before, after), "removed");
    page = rows;
  });
  return () => same(page, [...view].slice(start, end), "watch");
}

/** Starts from each of the databases in turn. The first is empty. */
export async function assertStaysCurrent(scenario: Scenario, steps: number, make = build) {
  const module = await make(scenario.source);
  const columns = scenario.order?.map((name) => scenario.variables.indexOf(name));
  for (const [seed, { db, ...options }] of scenario.databases.entries()) {
    const random = generator(seed + scenario.source.length);
    const model = new Model(scenario, db);
    const pool = seed === 0 ? scenario.databases[2].db : db;
    const index = module.prepare(seed === 0 ? {} : db, options);
    const checks = [watched(index, 0, 4), ...(seed % 2 === 0 ? [watched(index, -5, -1)] : [])];
    // It may stand for a value that is not there yet, or that will leave.
    const view = columns && index.given(1);
    if (view) checks.push(watched(view, 1, 3));
    const history = [];
    try {
      for (let step = 0; ; step++) {
        const database = { ...options, db: model.db };
        const expected = evaluate(scenario, database);
        const universe = tuples(scenario, database);
        assertIndex(index, expected, universe, columns !== undefined, 6);
        if (view) {
          const own = expected.filter((row) => row[columns[0]] === 1);
          assertIndex(view, own, expected, true, 3);
          if (universe.length < 1000) assertGiven(index, expected, universe, columns, 2);
        }
        for (const check of checks) check();
        if (step === 0) equal(module.count(db, options), BigInt(expected.length), "count");
        if (step === steps || model.names.length === 0) {
          same([...index], [...module.prepare(model.db, options)], "the order of a new index");
          break;
        }

        const changes = randomChanges(model, pool, random);
        const next = model.after(changes);
        const { version } = index;
        history.push(changes);
        if (model.breaksKey(next)) {
          throws(() => apply(index, changes), { name: "DataError" });
          equal(index.version, version);
        } else {
          equal(apply(index, changes), model.differs(next), "whether the data changed");
          equal(index.version > version, model.differs(next), "version");
          model.db = next;
        }
      }
    } catch (cause) {
      const story = [{ db, ...options }, ...history].map(keyOf).join("\n");
      throw new Error(`${cause.message}\n${scenario.source}\n${story}`, { cause });
    }
  }
  return module;
}
