/** Where the tuples that could occur are few, one scan into a bitmap finds the distinct ones in order. */
import { Color } from "./color.js";

/** A bitmap pays while it has at most this many bits for each row, which is as much as one column. */
const BITS_PER_ROW = 32;

/** The distinct rows of some columns in ascending order, or undefined if the bitmap would be too large. */
export function distinctRows(
  columns: readonly Int32Array[],
  spans: readonly number[],
): Int32Array[] | undefined {
  const size = columns[0]!.length;
  const space = spans.reduce((product, span) => product * span);
  if (space > BITS_PER_ROW * size || space >= 2 ** 31) return undefined;

  const rest = Color.of([keysOf(columns, spans)], space).values;
  return [...spans]
    .reverse()
    .map((span) => takeLast(rest, span))
    .reverse();
}

/** Each row as one number, whose digits are its ids. The product of the spans must be below 2^31. */
export const keysOf = (columns: readonly Int32Array[], spans: readonly number[]): Int32Array =>
  columns.reduce((keys, digits, at) => append(keys, digits, spans[at]!, at > 1 ? keys : undefined));

/** Adds a digit of base `span` to each key. */
function append(
  keys: Int32Array,
  digits: Int32Array,
  span: number,
  longer: Int32Array = new Int32Array(keys.length),
): Int32Array {
  for (let row = 0; row < keys.length; row++)
    longer[row] = Math.imul(keys[row]!, span) + digits[row]!;
  return longer;
}

/** Takes the last digit off each key. */
function takeLast(keys: Int32Array, span: number): Int32Array {
  const digits = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const rest = (keys[row]! / span) | 0;
    digits[row] = keys[row]! - Math.imul(rest, span);
    keys[row] = rest;
  }
  return digits;
}
