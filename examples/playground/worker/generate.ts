/** Data for any query's relations, of a chosen size and degree. */
import type { InputRelation, Query, Sort } from "../../../compiler/check/query.js";

export type Recipe = Readonly<{
  /** In a band, each element is joined to those beside it, so killed candidates come in long runs. */
  shape: "band" | "random";
  /** The elements of each sort. */
  size: number;
  /** How many neighbors each relation gives an element, on average. */
  degree: number;
  seed: number;
}>;

/** More than this would make the data editor slow. */
const MOST_ROWS = 2_000_000;

type Cell = number | string;

export function generate(query: Query, recipe: Recipe): Record<string, Cell[][]> {
  const { size, degree, seed } = recipe;
  if (!(Number.isInteger(size) && size >= 1 && Number.isInteger(degree) && degree >= 0)) {
    throw new RangeError("The size must be a whole number from 1, and the degree one from 0");
  }
  if (size * Math.max(1, Math.min(degree, size)) > MOST_ROWS) {
    throw new RangeError(`Size times degree can be at most ${MOST_ROWS.toLocaleString("en")}`);
  }
  const random = randomSource(seed);
  const elements = new Map(query.sorts.map((sort) => [sort, elementsOf(sort, query, size)]));
  const colors = query.relations.filter(({ columns }) => columns.length === 1);
  const hues = Array.from({ length: size }, () => random(Math.max(2, colors.length)));
  const positionsIn = (relation: InputRelation): number[][] => {
    const { length } = relation.columns;
    if (length !== 1) return length === 0 ? [[]] : links(relation, recipe, random);
    // Colors overlap a little, or a query for two of them would have no answer.
    const isMember = (hue: number): boolean => hue === colors.indexOf(relation) || random(12) === 0;
    return hues.flatMap((hue, at) => (isMember(hue) ? [[at]] : []));
  };
  return Object.fromEntries(
    query.relations.map((relation) => [
      relation.name,
      positionsIn(relation).map((row) =>
        row.map((at, column) => elements.get(relation.columns[column]!.sort)![at]!),
      ),
    ]),
  );
}

function links(
  { columns }: InputRelation,
  { shape, size, degree }: Recipe,
  random: (below: number) => number,
): number[][] {
  const isOneSort = columns.every(({ sort }) => sort === columns[0]!.sort);
  // Within one sort, an element has neighbors on both sides.
  const reach = isOneSort ? Math.min(Math.ceil(degree / 2), size >> 1) : Math.min(degree, size);
  const rows = new Map<string, number[]>();
  for (let from = 0; from < size; from++) {
    for (let step = 1; step <= reach; step++) {
      const other = (column: number): number =>
        shape === "band"
          ? from + 1 + ((step + column) % reach)
          : from + 1 + random(size - Number(isOneSort));
      const row = columns.map((_, column) => (column === 0 ? from : other(column) % size));
      rows.set(row.join(), row);
      if (isOneSort && (shape === "band" || random(2) === 0))
        rows.set(row.toReversed().join(), row.toReversed());
    }
  }
  return [...rows.values()].sort((a, b) => a[0]! - b[0]! || a[1]! - b[1]!);
}

/** The query's own constants come first, so that it has something to say about them. */
function elementsOf(sort: Sort, { constants }: Query, size: number): Cell[] {
  const own = constants.filter((constant) => constant.sort === sort);
  const elements = new Set(
    own.map(({ value }) => (typeof value === "bigint" ? String(value) : value)),
  );
  const initial = [...sort.name][0]!.toLowerCase();
  for (let number = 1; elements.size < size; number++) {
    elements.add(
      sort.type === "string" ? initial + String(number).padStart(String(size).length, "0") : number,
    );
  }
  return [...elements];
}

/** Whole numbers below a limit, by the Park–Miller generator. */
function randomSource(seed: number): (below: number) => number {
  const MODULUS = 2 ** 31 - 1;
  let state = ((seed * 7919) % (MODULUS - 1)) + 1;
  return (below) => Math.floor(((state = (state * 48271) % MODULUS) / MODULUS) * below);
}
