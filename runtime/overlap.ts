import { IntList } from "./int-list.js";
import { SHORT } from "./radix.js";
import type { Trie } from "./trie.js";

/** A probe costs about as much as walking this many ids. */
const PROBE_COST = 8;

/**
 * The ids that are in the rows of at least `least` of a key's witnesses, by counting. Each is in a
 * row besides the `least - 1` longest, so where those are hubs' they are only probed.
 */
export class Overlap {
  readonly start = 0;
  stop = 0;
  private readonly witnesses: Trie;
  private readonly rows: Trie;
  private readonly least: number;
  private readonly counts: Int32Array;
  private readonly ids: Int32Array;
  private readonly hubs = new IntList();

  constructor(witnesses: Trie, rows: Trie, least: number) {
    this.witnesses = witnesses;
    this.rows = rows;
    this.least = least;
    this.counts = new Int32Array(rows.span);
    this.ids = new Int32Array(rows.span + 1);
  }

  open(key: number): void {
    const { witnesses, rows, counts, ids, least } = this;
    const hubs = this.hubsOf(key);
    let size = 0;
    for (let i = witnesses.start(key), end = witnesses.end(key); i < end; i++) {
      const row = witnesses.value(i);
      if (hubs.length === 0 || !hubs.includes(row)) size = this.tally(row, size);
    }
    this.stop = 0;
    for (let i = 0; i < size; i++) {
      const id = ids[i]!;
      let count = counts[id]!;
      counts[id] = 0;
      for (let h = 0; h < hubs.length && count < least; h++) count += Number(rows.has(hubs[h]!, id));
      if (count >= least) ids[this.stop++] = id;
    }
  }

  value(position: number): number {
    return this.ids[position]!;
  }

  private tally(row: number, size: number): number {
    const { counts, ids } = this;
    const { starts, values } = this.rows;
    for (let i = starts[row]!, end = starts[row + 1]!; i < end; i++) {
      const id = values[i]!;
      ids[size] = id;
      size += Number(counts[id]!++ === 0);
    }
    return size;
  }

  /** The most of the longest rows that are each far longer than all the other rows together. */
  private hubsOf(key: number): Int32Array {
    const { witnesses, rows, hubs } = this;
    let rest = 0;
    hubs.length = 0;
    for (let i = witnesses.start(key), end = witnesses.end(key); i < end; i++) {
      rest += rows.length(witnesses.value(i));
      if (rows.length(witnesses.value(i)) > SHORT) hubs.push(witnesses.value(i));
    }
    const long = hubs.items.subarray(0, hubs.length).sort((a, b) => rows.length(b) - rows.length(a));
    let taken = 0;
    for (let at = 0; at < Math.min(long.length, this.least - 1); at++) {
      rest -= rows.length(long[at]!);
      if (rows.length(long[at]!) > PROBE_COST * rest) taken = at + 1;
    }
    return long.subarray(0, taken);
  }
}
