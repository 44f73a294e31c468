import { Numbering } from "./numbering.js";

export type Seed = number | bigint | string;

/** A source of 32-bit words: Doty-Humphrey's small fast counting generator, keyed by the seed. */
function randomWords(seed: Seed): () => number {
  let [a, b, c, counter] = [0, 0, 0, 1];
  const next = (): number => {
    const word = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return word >>> 0;
  };
  for (const character of `${seed}.`) {
    b ^= character.codePointAt(0)!;
    for (let round = 0; round < 12; round++) next();
  }
  return next;
}

/** A sample holds its answers and the places of its shuffle in memory, about 150 bytes for each. */
export const MAX_SAMPLE = 10_000_000;

/**
 * Each call gives another position below `count`, and each sequence is as likely as any other: the
 * steps of a Fisher–Yates shuffle that stores only the places it has disturbed.
 */
export function positionDrawer(count: bigint, seed: Seed | undefined): () => bigint {
  const next = randomWords(seed ?? `${Math.random()} ${Math.random()}`);
  const disturbed = new Numbering();
  // Places are numbers where those are exact, since a number is not an object on the heap.
  const contents: (number | bigint)[] = [];
  const keyOf: (place: bigint) => number | bigint = count > 2 ** 53 ? BigInt : Number;
  let bits = count.toString(2).length;
  let first = 0n;
  return () => {
    // It draws whole bits and rejects what is too large, because a remainder would favor small numbers.
    while (bits > 1 && (count - first - 1n) >> BigInt(bits - 1) === 0n) bits--;
    let place: bigint;
    do {
      place = 0n;
      for (let have = 0; have < bits; have += 32) place = (place << 32n) | BigInt(next());
      place = first + BigInt.asUintN(bits, place);
    } while (place >= count);
    const start = keyOf(first++);
    const moved = disturbed.find(start);
    const displaced = moved < 0 ? start : contents[moved]!;
    const id = disturbed.add(keyOf(place));
    const drawn = contents[id] ?? place;
    contents[id] = displaced;
    return BigInt(drawn);
  };
}
