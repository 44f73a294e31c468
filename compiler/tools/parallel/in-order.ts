/** One listing from several threads, which take its pieces in turn. */
import type { Piece, Recipe } from "./lister.js";
import { startListers, type Listers } from "./listers.js";
import { least, type Range } from "./range.js";

/** Pieces aim at this size. One whose lines turn out longer is cut at twice that. */
const PIECE_BYTES = 1 << 20;

const FIRST_PIECE_ROWS = 256;

/** A thread has its next piece at hand, so that it never waits for the main thread. */
const BACKLOG = 2;

/** The pieces for each thread that may be under way, or be waiting for an earlier one. */
const WINDOW = 4;

/**
 * The lines of the range that `select` picks from the count. It yields at least once. A piece is
 * ordered only when an earlier one has been taken, so a slow reader slows the threads.
 */
export async function* listInOrder(
  recipe: Recipe,
  threads: number,
  select: (count: bigint) => Range,
): AsyncGenerator<Uint8Array> {
  const listers = startListers(recipe, threads, BACKLOG);
  try {
    // All are asked, so that all prepare at once.
    const counts = Array.from({ length: threads }, () => listers.run("count", undefined));
    const [count] = await Promise.all(counts);
    yield* pieces(listers, select(count!), WINDOW * threads);
  } finally {
    await listers.close();
  }
}

async function* pieces(listers: Listers, whole: Range, window: number): AsyncGenerator<Uint8Array> {
  const order = (start: bigint, end: bigint): Range & { piece: Promise<Piece> } => {
    const piece = listers.run("encode", { start, end, mostBytes: 2 * PIECE_BYTES });
    // A failure is thrown in its turn, if that ever comes.
    piece.catch(() => {});
    return { start, end, piece };
  };
  let size = FIRST_PIECE_ROWS;
  let next = least(whole.start + BigInt(size), whole.end);
  const pending = [order(whole.start, next)];
  while (pending.length > 0) {
    const { start, end, piece } = pending.shift()!;
    const { lines, rows } = await piece;
    const reached = start + BigInt(rows);
    if (reached < end) pending.unshift(order(reached, end));
    size = Math.min(2 * size, Math.ceil((rows * PIECE_BYTES) / (lines.length + 1)));
    while (pending.length < window && next < whole.end) {
      const from = next;
      next = least(from + BigInt(size), whole.end);
      pending.push(order(from, next));
    }
    yield lines;
  }
}
