import { eachBlockOfKeys } from "./bitmap.js";
import { tiersOf, type Tier } from "./merged.js";
import type { Relation } from "./relation.js";
import type { SharedLink } from "./shared-link.js";
import type { Store } from "./store.js";
import type { Trie } from "./trie.js";

export type Extreme = Readonly<{
  /** The columns of the key. */
  by: readonly number[];
  of: number;
  /** 1 for the least id, 2 for the next, -1 for the greatest, and so on. */
  rank: number;
}>;

/** Keys are numbered by arithmetic while that takes at most this many slots for each row. */
const SLOTS_PER_ROW = 4;

/**
 * For each key, the id of some rank among its rows. Where there is none, the least is above all ids
 * and the greatest is below them, so that a comparison with any id fails.
 */
export class Extremes {
  private readonly ids: Int32Array;
  private readonly span: number;
  private readonly spans: readonly number[];
  private readonly trie: Readonly<{ row(...key: number[]): number }> | undefined;

  constructor(
    store: Store,
    name: string,
    relation: Relation | SharedLink,
    { by, of, rank }: Extreme,
  ) {
    store.budget.report(`building ${name}`);
    const { sorts } = relation.layout;
    this.span = sorts[of]!.span;
    this.spans = by.map((column) => sorts[column]!.span);
    const none = rank > 0 ? this.span : -1;
    const slots = this.spans.reduce((product, span) => product * span);
    const isSmall = by.length === 1 || slots <= Math.min(SLOTS_PER_ROW * relation.size, 2 ** 30);
    if ("columns" in relation && Math.abs(rank) === 1 && isSmall) {
      this.ids = new Int32Array(slots).fill(none);
      const keep = rank > 0 ? keepLeast : keepGreatest;
      const columns = by.map((column) => relation.column(column));
      eachBlockOfKeys(columns, this.spans, (keys, row) =>
        keep(this.ids, keys, relation.column(of).subarray(row)),
      );
    } else {
      const rows = (this.trie = relation.index(...by, of));
      const tiers = tiersOf(rows);
      this.ids = new Int32Array(rows.rows + 1);
      for (let row = 0; row <= rows.rows; row++) this.ids[row] = idOfRank(tiers, row, rank) ?? none;
    }
    store.list(name, this);
  }

  get size(): number {
    return this.ids.length;
  }

  get bytes(): number {
    return this.ids.byteLength;
  }

  get(...key: number[]): number {
    if (this.trie !== undefined) return this.ids[this.trie.row(...key)]!;
    let slot = key[0]!;
    for (let at = 1; at < key.length; at++) slot = slot * this.spans[at]! + key[at]!;
    return this.ids[slot]!;
  }

  /** The same as the end of a range of ids. */
  at(...key: number[]): number {
    return Math.max(0, this.get(...key));
  }

  /** The next id as the end of a range. */
  after(...key: number[]): number {
    return Math.min(this.span, this.get(...key) + 1);
  }
}

function idOfRank(tiers: readonly Tier<Trie>[], row: number, rank: number): number | undefined {
  const ends: number[] = [];
  for (const { table, numbers } of tiers) {
    const layer = numbers ? numbers[row]! : row;
    const length = Math.min(Math.abs(rank), table.length(layer));
    const start = rank > 0 ? table.start(layer) : table.end(layer) - length;
    for (let at = start; at < start + length; at++) ends.push(table.value(at));
  }
  if (tiers.length > 1) ends.sort((a, b) => a - b);
  return ends.at(rank > 0 ? rank - 1 : rank);
}

function keepLeast(least: Int32Array, keys: Int32Array, ids: Int32Array): void {
  for (let row = 0; row < keys.length; row++)
    if (ids[row]! < least[keys[row]!]!) least[keys[row]!] = ids[row]!;
}

function keepGreatest(greatest: Int32Array, keys: Int32Array, ids: Int32Array): void {
  for (let row = 0; row < keys.length; row++)
    if (ids[row]! > greatest[keys[row]!]!) greatest[keys[row]!] = ids[row]!;
}
