/** Arrow tables, known by the members that those of apache-arrow and of flechette share. */
import { isTimeType } from "./dates.js";
import type { ValueType } from "./values.js";

export interface ArrowTable {
  readonly numCols: number;
  readonly numRows: number;
  getChildAt(position: number): unknown;
}

/** Row r holds `values[codes[r]]`. A value need not be used, and may be there twice. */
export type Coded = Readonly<{ values: ArrayLike<unknown>; codes: Int32Array }>;

export type NamedTable = ArrowTable & { getChild(name: string): unknown };

export interface Vector extends Iterable<unknown> {
  readonly length: number;
  readonly data: readonly Readonly<{
    length: number;
    nullCount: number;
    /** In a batch with a dictionary, the codes. */
    values: ArrayLike<number | bigint>;
    dictionary?: Iterable<unknown>;
  }>[];
  get(row: number): unknown;
}

/** A column as a list, or with its dictionary's codes. */
export function fromArrow(vector: Vector, type: ValueType): ArrayLike<unknown> | Coded {
  // The libraries give milliseconds for a time, and differ on whether an Int64 is a bigint.
  const convert = (cell: unknown): unknown => {
    if (typeof cell === "bigint") return type === "bigint" ? cell : Number(cell);
    if (typeof cell !== "number") return cell;
    if (isTimeType(type)) return new Date(Math.floor(cell));
    return type === "bigint" && Number.isSafeInteger(cell) ? BigInt(cell) : cell;
  };
  if (!vector.data[0]?.dictionary) return Array.from(vector, convert);

  const values: unknown[] = [null];
  const codes = new Int32Array(vector.length);
  let [row, first] = [0, 0];
  let latest: unknown;
  for (const { dictionary, length, nullCount, values: keys } of vector.data) {
    if (dictionary !== latest) {
      first = values.length;
      for (const cell of (latest = dictionary!)) values.push(convert(cell));
    }
    for (let at = 0; at < length; at++, row++) {
      if (!nullCount || vector.get(row) !== null) codes[row] = first + Number(keys[at]);
    }
  }
  return { values, codes };
}
