/**
 * A cell's key is all that a `SpellingTable` needs of it, and any thread can make it. It is four
 * words: a tag, two words of content, and a hash of those. A tag's low byte has the kind and the length.
 *
 * | Cell              | Rest of the tag   | First word            | Second word           |
 * | ----------------- | ----------------- | --------------------- | --------------------- |
 * | up to 11 bytes    | the first three   | the next four         | the last four         |
 * | longer            | the length        | a hash of the bytes   | where they are        |
 * | 0 to 2^31 - 1     |                   | the number            |                       |
 * | other whole ones  | 1 if negative     | its last eight digits | the digits before     |
 */
import { eightDigits } from "./digits.js";
import { BARE, INTEGER, MISSING, NUMERAL, type Spans } from "./spans.js";

/** The code of a missing cell. */
export const GAP = ~0;

/** A key of up to this many bytes is its own content, so finding it takes one access to memory. */
const INLINE = 11;

/** In a tag, the length that stands for any longer key. */
export const LONG = 15;

/** The tag of a cell whose code is known already, and is its first word. */
export const KNOWN_TAG = 0;
export const SMALL_TAG = INTEGER << 4;
/** It takes the place of a kind that no cell has. */
const WHOLE_TAG = 15 << 4;

export const isWholeTag = (tag: number): boolean => (tag & 0xff) === WHOLE_TAG;

/** With digits below these before its last eight, a number is below 2^53. */
const leastUnsafe = 90_071_992;

const mix = (hash: number, word: number): number => {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
};

/** A multiple of four. A long key's second word is no part of it. */
export const hashOf = (tag: number, first: number, second: number): number =>
  mix(mix(mix(0, tag), first), (tag & LONG) === LONG ? 0 : second) << 2;

/** Gives a key to each cell that has none yet. */
export function makeKeys(spans: Spans): void {
  const { bytes, kinds, starts, ends, keys, length } = spans;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = spans.keyed; row < length; row++) {
    const kind = kinds[row]!;
    const start = starts[row]!;
    const end = ends[row]!;
    const first = (kind === BARE || kind === NUMERAL) && start < end ? bytes[start]! : 0xff;
    // Most numbers are this short, and need none of the care of `keyNumber`.
    const isShort = first > 0x30 && first <= 0x39 && end - start <= 8;
    const small = kind === INTEGER ? start : isShort ? eightDigits(view, start, end) : -1;
    if (small >= 0) setKey(keys, row, SMALL_TAG, small, 0);
    else if (kind === MISSING) setCode(keys, row, GAP);
    else if (first > 0x39 || !keyNumber(keys, row, view, start, end)) {
      keyText(keys, row, kind, view, start, end);
    }
  }
  spans.keyed = length;
}

/** The value of a cell that is a whole number in its shortest form, and too large or negative to be small. */
export function wholeNumberAt(keys: Int32Array, row: number): number | undefined {
  const tag = keys[4 * row]!;
  if (!isWholeTag(tag)) return undefined;
  const size = keys[4 * row + 2]! * 1e8 + keys[4 * row + 1]!;
  return tag === WHOLE_TAG ? size : -size;
}

export function setCode(keys: Int32Array, row: number, code: number): void {
  const key = row << 2;
  keys[key] = KNOWN_TAG;
  keys[key | 1] = code;
  keys[key | 3] = 0;
}

function setKey(keys: Int32Array, row: number, tag: number, first: number, second: number): void {
  const key = row << 2;
  keys[key] = tag;
  keys[key | 1] = first;
  keys[key | 2] = second;
  keys[key | 3] = hashOf(tag, first, second);
}

/** Returns false unless the bytes are a safe whole number, just as JavaScript prints it. */
function keyNumber(
  keys: Int32Array,
  row: number,
  view: DataView,
  start: number,
  end: number,
): boolean {
  const sign = view.getUint8(start) === 0x2d ? 1 : 0;
  const first = start + sign;
  if (first === end || end - first > 16) return false;
  if (view.getUint8(first) === 0x30 && end - start > 1) return false;
  const cut = Math.max(first, end - 8);
  const low = eightDigits(view, cut, end);
  const high = cut === first ? 0 : eightDigits(view, first, cut);
  if ((low | high) < 0 || high >= leastUnsafe) return false;
  const small = high > 21 ? -1 : (Math.imul(high, 1e8) + low) | 0;
  if (sign === 0 && small >= 0) setKey(keys, row, SMALL_TAG, small, 0);
  else setKey(keys, row, WHOLE_TAG | (sign << 8), low, high);
  return true;
}

function keyText(
  keys: Int32Array,
  row: number,
  kind: number,
  view: DataView,
  start: number,
  end: number,
): void {
  const length = end - start;
  let tag = kind << 4;
  let first = 0;
  let second = 0;
  if (length > INLINE) {
    for (let at = start; at + 4 < end; at += 4) first = mix(first, view.getInt32(at, true));
    first = mix(first, view.getInt32(end - 4, true));
    second = start;
    tag |= (length << 8) | LONG;
  } else if (length >= 4) {
    // A cell of under seven bytes has no four after its first three, and gives its last four twice.
    const over = length - 7;
    first = view.getInt32(start + 3 + (over & (over >> 31)), true);
    second = view.getInt32(end - 4, true);
    tag |= (view.getInt32(start, true) << 8) | length;
  } else {
    for (let at = start; at < end; at++) first = (first << 8) | view.getUint8(at);
    tag |= length;
  }
  setKey(keys, row, tag, first, second);
}
