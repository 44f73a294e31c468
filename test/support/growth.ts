/** Checks the guarantee on any query: many copies of one small database have one degree. */
import { ok } from "node:assert";
import type { Database, Scenario } from "./random.js";
import { buildCounted, measure, worstGap } from "./steps.js";

/** The first copy is the database itself, so the query's constants still occur. */
function copies({ db }: Database, count: number) {
  const ids = new Map();
  const idOf = (value) => ids.get(value) ?? ids.set(value, ids.size).get(value);
  const moved = (value, copy) =>
    copy === 0
      ? value
      : typeof value === "string"
        ? `${value} ${copy}`
        : 100.25 + 32 * copy + idOf(value);
  const repeat = (rows) =>
    Array.from({ length: count }, (_, copy) => rows.map((row) => row.map((v) => moved(v, copy))));
  return Object.fromEntries(Object.entries(db).map(([name, rows]) => [name, repeat(rows).flat()]));
}

function costs(module, db) {
  const prepared = measure(() => module.prepare(db));
  const index = prepared.result;
  const counted = measure(() => module.count(db));
  const tabled = measure(() => index.at(0));
  const positions = [1n, 2n, 3n, 4n].map((part) => (counted.result * part) / 5n);
  return {
    linear: { prepare: prepared.steps, count: counted.steps, positions: tabled.steps },
    gap: worstGap(index, 3000),
    at: Math.max(...positions.map((position) => measure(() => index.at(position)).steps)),
  };
}

/** Returns false, and checks nothing, if the compiler warned that there is no guarantee. */
export async function assertGuarantee({ source, databases }: Scenario): Promise<boolean> {
  const module = await buildCounted(source);
  if (module.lapses.length > 0) return false;
  for (const database of databases.slice(2, 4)) {
    const [small, large] = [100, 800].map((count) => costs(module, copies(database, count)));
    const report = `${source}\n${JSON.stringify(database)}\n${JSON.stringify({ small, large })}`;
    for (const [name, steps] of Object.entries(large.linear)) {
      ok(steps <= 12 * small.linear[name] + 1000, `${name} is not linear: ${report}`);
    }
    ok(large.gap <= 1.5 * small.gap + 100, `the delay grows: ${report}`);
    ok(large.at <= 4 * small.at + 1000, `at grows: ${report}`);
  }
  return true;
}

/** The most steps that taking out a row or putting it back costs, with a count, a page and a position. */
function worstUpdate(module, database: Database, count: number): number {
  // One copy alone has some of the relations, so that sentences flip and few candidates are left.
  const db = copies(database, count);
  for (const name of ["B", "F"]) if (database.db.A!.length % 2) db[name] = database.db[name]!;
  const index = module.prepare(db);
  const read = () => [index.count(), [...index.slice(0, 10)], index.at(-1)];
  read();
  const names = Object.keys(module.schema.relations);
  const rows = names.map((name) => [name, database.db[name]!.slice(0, 4)]);
  const costs = ["delete", "insert"].flatMap((call) =>
    rows.flatMap(([name, some]) =>
      some.map((row) => measure(() => [index[call](name, row), read()]).steps),
    ),
  );
  return Math.max(0, ...costs);
}

/** The same for a live query. Sixteen times the data may cost a few more levels of each tree. */
export async function assertLiveGuarantee({ source, databases }: Scenario): Promise<boolean> {
  const module = await buildCounted(source);
  if (module.lapses.length > 0) return false;
  for (const database of databases.slice(1, 3)) {
    const [small, large] = [100, 1600].map((count) => worstUpdate(module, database, count));
    const report = `${source}\n${JSON.stringify(database)}\n${small}, ${large}`;
    ok(large <= 4 * small + 2000, `an update grows: ${report}`);
  }
  return true;
}
