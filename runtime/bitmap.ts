/** Where the tuples that could occur are few, one scan into a bitmap finds the distinct ones in order. */
import { bitsFor, Color } from "./color.js";

/** A bitmap pays while it has at most this many bits for each row, which is as much as one column. */
const BITS_PER_ROW = 32;

/** The distinct rows of two or three columns in ascending order, or undefined if a bitmap would be too large. */
export function distinctRows(
  columns: readonly Int32Array[],
  spans: readonly number[],
): Int32Array[] | undefined {
  const size = columns[0]!.length;
  const space = spans.reduce((product, span) => product * span);
  if (columns.length > 3 || space > BITS_PER_ROW * size || space >= 2 ** 31) return undefined;

  const bits = bitsFor(space);
  const [low, middle, high] = [...columns].reverse() as [Int32Array, Int32Array, Int32Array?];
  const [lowSpan, middleSpan] = [...spans].reverse() as [number, number];
  raiseKeys(bits, high ?? low, high ? lowSpan * middleSpan : 0, middle, lowSpan, low);
  const rest = new Color(bits).values;
  return [...spans]
    .reverse()
    .map((span) => takeLast(rest, span))
    .reverse();
}

/** A row's key is one number, whose digits are its ids. It is one loop, as a turn costs more than its sums. */
function raiseKeys(
  bits: Int32Array,
  high: Int32Array,
  highUnit: number,
  middle: Int32Array,
  middleUnit: number,
  low: Int32Array,
): void {
  for (let row = 0; row < low.length; row++) {
    const key =
      (Math.imul(high[row]!, highUnit) + Math.imul(middle[row]!, middleUnit) + low[row]!) | 0;
    bits[key >> 5]! |= 1 << key;
  }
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
