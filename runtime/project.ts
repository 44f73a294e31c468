import { distinctRows } from "./bitmap.js";
import { Relation } from "./relation.js";

type Projection = Readonly<{ columns: readonly number[]; relation: Relation }>;

/** By the columns, which all views of a dataset share. The latest is the first. */
const known = /* @__PURE__ */ new WeakMap<Relation["columns"], Projection[]>();

/**
 * A relation to index by these columns, which keep their numbers. Leaving the others out may make many
 * repeats. It has none if they are cheap to find, and is the given relation otherwise.
 */
export function project(relation: Relation, ...columns: number[]): Relation {
  if (columns.length === relation.columns.length) return relation;
  const made = known.get(relation.columns) ?? [];
  const wider = made.filter((each) => columns.every((column) => each.columns.includes(column)));
  const same = wider.find((each) => each.columns.length === columns.length);
  const { sorts } = relation.layout;
  if (same !== undefined) return same.relation.over(sorts);

  const source = wider[0]?.relation ?? relation;
  const cells = distinctRows(
    columns.map((column) => source.column(column)),
    columns.map((column) => sorts[column]!.span),
  );
  if (cells === undefined) return source.over(sorts);
  const all = sorts.map((_, column) => cells[columns.indexOf(column)] ?? new Int32Array(0));
  const projected = new Relation(all, cells[0]!.length, relation.layout);
  known.set(relation.columns, [{ columns, relation: projected }, ...made]);
  return projected;
}
