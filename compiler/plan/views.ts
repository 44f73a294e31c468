/** Which stored table a literal is read from, and by which columns. */
import {
  isOptional,
  type Formula,
  type Literal,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import type { Atom, Bound, Range, Row } from "./ir.js";

/** A selection that only drops columns has no table: it is read off its source. */
export function locate(relation: Relation): { table: Relation; columns: readonly number[] } {
  if (relation.kind !== "selection") return { table: relation, columns: [...relation.head.keys()] };
  const { source, pattern, head } = relation;
  const { table, columns } = locate(source);
  const onlyDrops =
    pattern.filter((entry) => entry !== undefined).length === head.length &&
    !pattern.some((entry, at) => entry !== undefined && isOptional(source, at));
  return {
    table: onlyDrops ? table : relation,
    columns: head.map((_, at) => columns[pattern.indexOf(at)]!),
  };
}

/** The heads of a table's columns. A filtered selection keeps all those of its source. */
export function columnsOf(table: Relation): readonly Variable[] {
  return table.kind === "selection" ? columnsOf(locate(table.source).table) : table.head;
}

/** What a table is at run time. */
export function storageOf(table: Relation): "boolean" | "color" | "relation" {
  if (table.kind === "ball") return "color";
  return table.kind !== "derived" || table.head.length > 1
    ? "relation"
    : table.head.length === 1
      ? "color"
      : "boolean";
}

/** The values of `variable` in a literal, given those of `bound`. Its other columns are ignored. */
export function rowOf(
  { relation, args }: Literal,
  bound: readonly Variable[],
  variable: Variable,
): Row {
  const { table, columns } = locate(relation);
  const rows = relation.symmetries.map((symmetry) => {
    const spelled = symmetry.map((at) => args[at]!);
    const prefix = spelled.filter((arg) => arg !== variable && bound.includes(arg));
    return { prefix, columns: [...prefix, variable].map((arg) => columns[spelled.indexOf(arg)]!) };
  });
  const best = rows.reduce((a, b) => (b.columns.join() < a.columns.join() ? b : a));
  if (best.prefix.length === 0)
    return { view: { kind: "color", table, column: best.columns[0]! }, prefix: [] };
  return { view: { kind: "trie", table, columns: best.columns }, prefix: best.prefix };
}

export const domainRow = ({ sort }: Variable): Row => ({
  view: { kind: "domain", sort },
  prefix: [],
});

export function atomOf({ relation, args }: Literal): Atom {
  const { table, columns } = locate(relation);
  return { table, args: columnsOf(table).map((_, column) => args[columns.indexOf(column)]) };
}

/** Order comparisons of `variable` with other variables, as a range of its ids. */
export function rangeOf(comparisons: readonly Formula[], variable: Variable): Range {
  const from: Bound[] = [];
  const below: Bound[] = [];
  for (const { args, positive } of comparisons as readonly Literal[]) {
    // v < w and v >= w cut the ids at w; w < v and w >= v cut them just after it.
    const isLeft = args[0] === variable;
    (isLeft === positive ? below : from).push({ variable: args[isLeft ? 1 : 0]!, next: !isLeft });
  }
  return { from, below };
}
