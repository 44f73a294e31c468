/** The first data of a live index. It is read and numbered as for any other, and then copied. */
import { isPreencoded } from "../encode.js";
import { member, readDomain } from "../read.js";
import { MISSING, type Relation } from "../relation.js";
import { own, type Options, type Schema } from "../schema.js";
import { borrow } from "../store.js";
import { NO_VALUE } from "./ids.js";
import type { Input } from "./input.js";
import type { LiveSort } from "./sort.js";

export function load(
  schema: Schema,
  db: unknown,
  options: Options,
  sorts: readonly LiveSort[],
  inputs: ReadonlyMap<string, Input>,
): void {
  const extras = readDomain(schema, options.domain);
  const domain = Object.fromEntries(Array.from(extras, ([sort, { values }]) => [sort, values]));
  const store = borrow({ ...schema, ordered: true }, completed(schema, db), { ...options, domain });

  const liveIds = new Map<string, Int32Array>();
  for (const sort of sorts) {
    const dictionary = store.sorts.get(sort.name)!;
    const ids = new Int32Array(dictionary.span);
    for (const id of dictionary.elements.values) ids[id] = sort.enter(dictionary.value(id));
    liveIds.set(sort.name, ids);
    for (const value of own(schema.constants, sort.name) ?? []) sort.pin(value);
    for (const value of own(domain, sort.name) ?? []) sort.pin(value);
  }
  for (const [name, input] of inputs) {
    const byColumn = input.relation.sorts.map((sort) => liveIds.get(sort.name)!);
    copy(store.relation(name), byColumn, input);
  }
  for (const sort of sorts) sort.releaseUnused();
}

function copy({ columns, size }: Relation, liveIds: readonly Int32Array[], input: Input): void {
  const ids = columns.map(() => NO_VALUE);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < ids.length; column++) {
      const id = columns[column]![row]!;
      ids[column] = id === MISSING ? NO_VALUE : liveIds[column]![id]!;
    }
    input.add(ids, row + 1);
  }
}

/** `db` with no rows for each relation that it lacks. */
function completed(schema: Schema, db: unknown): unknown {
  if (typeof db !== "object" || db === null || isPreencoded(db)) return db;
  const rowsOf = (name: string): unknown => {
    const rows = member(db, name);
    return rows === undefined ? [] : rows;
  };
  return Object.fromEntries(Object.keys(schema.relations).map((name) => [name, rowsOf(name)]));
}
