import type { Ids } from "./ids.js";
import type { Trie } from "./trie.js";
import type { Tuple } from "./tuple-set.js";

/**
 * Fills a link that nobody reads yet. Its loops mostly bring the tuples of a row together, so those
 * are gathered first: a repeat then costs no search, and the row gets its room once.
 */
export class Filler {
  private row = -1;
  private count = 0;
  private readonly ids: Int32Array;
  /** For each id, one more than the last row that was given it. */
  private readonly lastRows: Int32Array;
  private readonly trie: Trie;
  private readonly onGrowth: () => void;

  /** `sort` is that of the last column. */
  constructor(trie: Trie, sort: Ids, onGrowth: () => void) {
    this.trie = trie;
    this.onGrowth = onGrowth;
    this.ids = new Int32Array(sort.labels.length);
    this.lastRows = new Int32Array(sort.labels.length);
  }

  add(...tuple: Tuple): void {
    const row = this.trie.openRow(tuple);
    if (row !== this.row) this.flush();
    this.row = row;
    const id = tuple[tuple.length - 1]!;
    if (this.lastRows[id] === row + 1) return;
    this.lastRows[id] = row + 1;
    this.ids[this.count++] = id;
  }

  /** Must follow the last `add`. */
  flush(): void {
    if (this.count === 0) return;
    this.trie.addToRow(this.row, this.ids, this.count);
    this.count = 0;
    this.onGrowth();
  }
}
