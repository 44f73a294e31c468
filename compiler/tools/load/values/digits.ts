/** Numbers straight from bytes, for the spellings that leave no doubt. */

/** The value of one to eight digits, or a negative number if a byte is no digit. */
export function eightDigits(view: DataView, start: number, end: number): number {
  const length = end - start;
  if (length > 4) {
    // The first word is shifted so that it has only the digits before the last four, after zeros.
    const shift = 8 * (8 - length);
    const high = fourDigits(((view.getInt32(start, true) ^ ZEROS) << shift) ^ ZEROS);
    const low = fourDigits(view.getInt32(end - 4, true));
    return (high | low) < 0 ? -1 : high * 10_000 + low;
  }
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = view.getUint8(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

const ZEROS = 0x30303030;

/** The first digit is the word's lowest byte. */
function fourDigits(word: number): number {
  const digits = word ^ ZEROS;
  if (((digits | (digits + 0x06060606)) & 0xf0f0f0f0) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** With no more digits than this, they and their power of ten are exact, so one division rounds rightly. */
const mostDigits = 15;

const powersOfTen = Array.from({ length: mostDigits }, (_, power) => Number(`1e${power}`));

/** A number that is written just as JavaScript prints it, and how many digits follow its point. */
export function shortestDecimal(
  bytes: Uint8Array,
  start: number,
  end: number,
): Readonly<{ value: number; places: number }> | undefined {
  const first = bytes[start] === 0x2d ? start + 1 : start;
  if (first >= end || end - first > mostDigits) return undefined;
  let [digits, point] = [0, -1];
  for (let at = first; at < end; at++) {
    const digit = bytes[at]! - 0x30;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === 0x2e && point < 0 && at > first && at < end - 1) point = at;
    else return undefined;
  }
  const places = point < 0 ? 0 : end - point - 1;
  const size = digits / powersOfTen[places]!;
  const isPadded =
    (bytes[first] === 0x30 && point !== first + 1) || (places > 0 && bytes[end - 1] === 0x30);
  // A smaller number prints with an exponent.
  return isPadded || size < 1e-6 ? undefined : { value: first > start ? -size : size, places };
}
