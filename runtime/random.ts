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

/** Draws whole bits and rejects what is too large, because a remainder would favor small numbers. */
function uniformBelow(bound: bigint, next: () => number): bigint {
  const bits = (bound - 1n).toString(2).length;
  for (;;) {
    let drawn = 0n;
    for (let have = 0; have < bits; have += 32) drawn = (drawn << 32n) | BigInt(next());
    drawn = BigInt.asUintN(bits, drawn);
    if (drawn < bound) return drawn;
  }
}

/**
 * `size` distinct positions below `count`, each sequence as likely as any other: the first steps of
 * a Fisher–Yates shuffle that stores only the places it has disturbed.
 */
export function drawPositions(count: bigint, size: number, seed: Seed | undefined): bigint[] {
  const next = randomWords(seed ?? `${Math.random()} ${Math.random()}`);
  const disturbed = new Numbering();
  const contents: bigint[] = [];
  const keyOf = (place: bigint): number | string =>
    count <= Number.MAX_SAFE_INTEGER ? Number(place) : place.toString(36);
  const read = (place: bigint): bigint => {
    const id = disturbed.find(keyOf(place));
    return id < 0 ? place : contents[id]!;
  };
  return Array.from({ length: size }, (_, step) => {
    const first = BigInt(step);
    const place = first + uniformBelow(count - first, next);
    const [drawn, displaced] = [read(place), read(first)];
    contents[disturbed.add(keyOf(place))] = displaced;
    return drawn;
  });
}
