import type { Value } from "../../../../runtime/index.js";
import type { PackedList } from "./packed-list.js";

/**
 * Row r holds `list.at(codes[r])`, which is `null` for a missing cell. Columns of one sort may share
 * their list. Each value is in some row of theirs.
 */
export type CodedColumn = Readonly<{
  list: PackedList<Value | null>;
  codes: Int32Array;
  /** Whether each text is sure to be in ASCII and, in a sort with no type, unlike a number. */
  isPlain: boolean;
  /** Whether it is sure that no value is in the list twice. */
  isDistinct: boolean;
}>;

export type Column = Int32Array | CodedColumn;

/** A list that has every value of the column, and perhaps others of its sort. */
export function valuesOf(column: Column): Int32Array | (Value | null)[] {
  return column instanceof Int32Array ? column : column.list.all();
}

/** The value in each row. */
export function decode(column: Column): Int32Array | (Value | null)[] {
  if (column instanceof Int32Array) return column;
  const values = column.list.all();
  return Array.from(column.codes, (code) => values[code] as Value | null);
}

/** The column as the runtime reads it. */
export function toCoded(column: Column): object {
  if (column instanceof Int32Array) return column;
  return {
    codes: column.codes,
    get values() {
      return column.list.all();
    },
  };
}
