/** Where the tuples that could occur are few, one scan into a bitmap finds the distinct ones in order. */
import { bitsFor, Color, raise } from "./color.js";

/** A bitmap pays while it has at most this many bits for each row, which is as much as one column. */
const BITS_PER_ROW = 32;

/** Rows whose keys are made at a time, so that they stay in the cache. */
const BLOCK = 4096;

/** The distinct rows of some columns in ascending order, or undefined if the bitmap would be too large. */
export function distinctRows(
  columns: readonly Int32Array[],
  spans: readonly number[],
): Int32Array[] | undefined {
  const size = columns[0]!.length;
  const space = spans.reduce((product, span) => product * span);
  if (space > BITS_PER_ROW * size || space >= 2 ** 31) return undefined;

  const bits = bitsFor(space);
  eachBlockOfKeys(columns, spans, (keys) => raise(bits, keys));
  const rest = new Color(bits).values;
  return [...spans]
    .reverse()
    .map((span) => takeLast(rest, span))
    .reverse();
}

/** A row's key is one number, whose digits are its ids. The product of the spans must be below 2^31. */
export function eachBlockOfKeys(
  columns: readonly Int32Array[],
  spans: readonly number[],
  visit: (keys: Int32Array, firstRow: number) => void,
): void {
  const block = new Int32Array(Math.min(BLOCK, columns[0]!.length));
  for (let row = 0; row < columns[0]!.length; row += BLOCK) {
    const [first, ...others] = columns.map((ids) => ids.subarray(row, row + BLOCK));
    const keys = block.subarray(0, first!.length);
    keys.set(first!);
    others.forEach((digits, at) => append(keys, digits, spans[at + 1]!));
    visit(keys, row);
  }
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
