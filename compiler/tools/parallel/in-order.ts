/** One listing from several threads, which take its pieces in turn. */
import type { Piece, Recipe } from "./lister.js";
import { Listers } from "./listers.js";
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
 * ordered only when an earlier one has been taken, so a slow reader slows the threads. Its bytes last
 * until the next is asked for.
 */
export async function* listInOrder(
  recipe: Recipe,
  compile: () => Promise<string>,
  threads: number,
  select: (count: bigint) => Range,
): AsyncGenerator<Uint8Array> {
  const listers = new Listers(recipe, threads, BACKLOG);
  try {
    listers.use(await compile());
    // All are asked, so that all prepare at once.
    const counts = Array.from({ length: threads }, () => listers.run("count", {}));
    const [count] = await Promise.all(counts);
    yield* pieces(listers, select(count!), WINDOW * threads);
  } finally {
    await listers.close();
  }
}

type Order = Range & Readonly<{ room: Uint8Array; piece: Promise<Piece> }>;

async function* pieces(listers: Listers, whole: Range, window: number): AsyncGenerator<Uint8Array> {
  // Memory is used again, since a new buffer for each piece would keep the collector of each thread busy.
  const spare: Uint8Array[] = [];
  const order = (start: bigint, end: bigint): Order => {
    const room = spare.pop() ?? new Uint8Array(new SharedArrayBuffer(4 * PIECE_BYTES));
    const piece = listers.run("encode", { start, end, room });
    // A failure is thrown in its turn, if that ever comes.
    piece.catch(() => {});
    return { start, end, room, piece };
  };
  let size = FIRST_PIECE_ROWS;
  let next = least(whole.start + BigInt(size), whole.end);
  const pending = [order(whole.start, next)];
  while (pending.length > 0) {
    const { start, end, room, piece } = pending.shift()!;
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
    spare.push(room);
  }
}
