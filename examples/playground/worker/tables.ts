/** A module's given data, read the same way whether its query is live or not. */
import type { LiveStore, Store, Value } from "../../../runtime/index.js";

export interface Tables {
  sort(name: string): Readonly<{
    elements: Readonly<{ size: number; value(position: number): number }>;
    id(value: unknown): number;
    value(id: number): Value;
  }>;
  has(color: string, id: number): boolean;
  rows(relation: string, arity: number): Iterable<readonly number[]>;
}

export const storedTables = (store: Store): Tables => ({
  sort: (name) => store.sort(name),
  has: (color, id) => store.relation(color).color().has(id),
  *rows(relation, arity) {
    const rows = store.relation(relation);
    for (let row = 0; row < rows.size; row++)
      yield Array.from({ length: arity }, (_, column) => rows.column(column)[row]!);
  },
});

export const liveTables = (store: LiveStore): Tables => ({
  sort: (name) => store.sort(name),
  has: (color, id) => store.relation(color).has([id]),
  rows(relation) {
    const rows: number[][] = [];
    store.relation(relation).forEach((row) => rows.push([...row]));
    return rows;
  },
});
