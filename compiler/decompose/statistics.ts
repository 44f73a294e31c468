/** What the planner takes the data to be like. It changes plans, and never answers. */
import type { InputRelation } from "../check/query.js";

export type ColumnStatistics = Readonly<{
  /** The number of values. */
  distinct: number;
  /** How many rows share their value with an average row, itself included. */
  typical: number;
  /** The most rows of one value. */
  largest: number;
}>;

export type RelationStatistics = Readonly<{
  rows: number;
  columns: readonly ColumnStatistics[];
  isMeasured: boolean;
}>;

/** By relation. What is missing is assumed. */
export type Statistics = ReadonlyMap<string, RelationStatistics>;

const ASSUMED_VALUES = 10_000;

export const ASSUMED_ROW = 10;

/** A relation between different sorts mostly gives an attribute of the first, as in LivesIn(person, city). */
const ASSUMED_ATTRIBUTES = 1.5;

export function assumedFor({ columns }: InputRelation): RelationStatistics {
  const keyLength = columns.filter(({ key }) => key).length;
  const isAttribute = columns.some(({ sort }) => sort !== columns[0]!.sort);
  const column = ({ key }: InputRelation["columns"][number], at: number): ColumnStatistics => {
    if (columns.length === 1 || (key && keyLength === 1))
      return { distinct: ASSUMED_VALUES, typical: 1, largest: 1 };
    const typical = isAttribute && at === 0 && keyLength === 0 ? ASSUMED_ATTRIBUTES : ASSUMED_ROW;
    return { distinct: ASSUMED_VALUES, typical, largest: Infinity };
  };
  const all = columns.map(column);
  const rows = ASSUMED_VALUES * Math.min(ASSUMED_ROW, ...all.map(({ typical }) => typical));
  return { rows, columns: all, isMeasured: false };
}

/** Whether these columns have the whole key, and so pick out one row at most. */
export const hasKeyIn = ({ columns }: InputRelation, known: readonly number[]): boolean =>
  columns.some(({ key }) => key) && columns.every(({ key }, at) => !key || known.includes(at));
