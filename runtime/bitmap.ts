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

  const keys = columns[0]!.slice();
  for (let at = 1; at < columns.length; at++) append(keys, columns[at]!, spans[at]!);
  const rest = Color.of([keys], space).values;
  return [...spans]
    .reverse()
    .map((span) => takeLast(rest, span))
    .reverse();
}

/** Adds a digit of base `span` to each key. */
function append(keys: Int32Array, digits: Int32Array, span: number): void {
  for (let row = 0; row < keys.length; row++)
    keys[row] = Math.imul(keys[row]!, span) + digits[row]!;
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
