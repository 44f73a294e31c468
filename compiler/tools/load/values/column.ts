import type { Value } from "../../../../runtime/index.js";

/**
 * Row r holds `values[codes[r]]`, which is `null` for a missing cell. Columns of one sort may share
 * their values. Each value is in some row of theirs, and may be in the list twice.
 */
export type CodedColumn = Readonly<{
  values: (Value | null)[];
  codes: Int32Array;
  /** Whether each text is sure to be in ASCII and unlike a number, as most names and ids are. */
  isPlain: boolean;
  /** Whether it is sure that no value is in the list twice. */
  isDistinct: boolean;
}>;

export type Column = Int32Array | CodedColumn;

/** A list that has every value of the column, and perhaps others of its sort. */
export function valuesOf(column: Column): Int32Array | (Value | null)[] {
  return column instanceof Int32Array ? column : column.values;
}

/** The value in each row. */
export function decode(column: Column): Int32Array | (Value | null)[] {
  if (column instanceof Int32Array) return column;
  return Array.from(column.codes, (code) => column.values[code] as Value | null);
}
