import { bitsFor } from "./color.js";
import type { Trie } from "./trie.js";

/**
 * One row of a trie at a time, as a bit for each id, so that probing it stays in the cache. Changing
 * the row costs the degree, so it serves preprocessing and counting, never enumeration.
 */
export class RowMarks {
  private readonly trie: Trie;
  private readonly bits: Int32Array;
  private start = 0;
  private end = 0;

  constructor(trie: Trie) {
    this.trie = trie;
    this.bits = bitsFor(trie.span);
  }

  /** With `within`, only the ids that it has too. */
  set(row: number, within?: RowMarks): void {
    const { bits, trie } = this;
    const { values } = trie;
    for (let i = this.start; i < this.end; i++) bits[values[i]! >> 5] = 0;
    const start = (this.start = trie.start(row));
    const end = (this.end = trie.end(row));
    for (let i = start; i < end; i++) {
      const id = values[i]!;
      bits[id >> 5]! |= (1 << id) & (within === undefined ? -1 : within.bits[id >> 5]!);
    }
  }

  has(id: number): boolean {
    return ((this.bits[id >> 5]! >> id) & 1) === 1;
  }

  /** How many of the ids at the positions [start, stop) are marked. */
  countIn(ids: Int32Array, start: number, stop: number): number {
    const { bits } = this;
    let count = 0;
    for (let i = start; i < stop; i++) count = (count + ((bits[ids[i]! >> 5]! >> ids[i]!) & 1)) | 0;
    return count;
  }
}
