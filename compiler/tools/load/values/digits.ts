/** Numbers straight from bytes, for the spellings that leave no doubt. */

/** The value of plain digits with no leading zero, if it is below 2^31; otherwise -1. */
export function smallInteger(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length === 0 || length > 10 || (length > 1 && bytes[start] === 0x30)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at]! - 0x30;
    if (digit < 0 || digit > 9 || value > 214_748_364) return -1;
    value = (value * 10 + digit) | 0;
  }
  return value < 0 ? -1 : value;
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
