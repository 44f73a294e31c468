import { isNearlyOrdered } from "./rows.js";
import type { Trie } from "./trie.js";

/** Rows that are touched at a time. */
const BATCH = 512;

/** A trie with fewer entries than this stays in the cache anyway. */
const CACHED = 1 << 18;

/**
 * A loop that follows one trie's ids into the rows of another waits for memory at each row. This
 * touches the coming rows in a loop of their own, where the processor overlaps those waits.
 */
export class ReadAhead {
  /** What was read, which keeps the engine from leaving the reads out. */
  checksum = 0;
  private readonly first: Trie;
  private readonly second: Trie;
  private readonly starts = new Int32Array(BATCH);
  /** The rows for the positions of `first` below this have been touched. */
  private reached: number;

  constructor(first: Trie, second: Trie) {
    this.first = first;
    this.second = second;
    this.reached = second.size < CACHED || isNearlyOrdered(first.values) ? first.size : 0;
  }

  /** It helps only while the rows of `first` come in ascending order. */
  from(row: number): void {
    if (this.first.end(row) > this.reached) this.touch(this.first.start(row));
  }

  private touch(position: number): void {
    const { first, second, starts } = this;
    const { values } = second;
    const count = Math.min(BATCH, first.size - position);
    const last = values.length - 1;
    for (let i = 0; i < count; i++) starts[i] = second.start(first.value(position + i));
    let checksum = 0;
    // Even a short row may lie in two cache lines.
    for (let i = 0; i < count; i++)
      checksum |= values[Math.min(starts[i]!, last)]! | values[Math.min(starts[i]! + 7, last)]!;
    this.checksum = checksum;
    this.reached = position + count;
  }
}
