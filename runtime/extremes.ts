import { eachBlockOfKeys } from "./bitmap.js";
import { tiersOf } from "./merged.js";
import type { Relation } from "./relation.js";
import type { SharedLink } from "./shared-link.js";
import type { Store } from "./store.js";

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

  constructor(store: Store, name: string, relation: Relation | SharedLink, { by, of, rank }: Extreme) {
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
      this.ids = new Int32Array(rows.rows + 1).map((_, row) => {
        const ends = tiers.flatMap(({ table, numbers }) => {
          const layer = numbers ? numbers[row]! : row;
          const ids = table.values.subarray(table.start(layer), table.end(layer));
          return [...(rank > 0 ? ids.subarray(0, rank) : ids.subarray(rank))];
        });
        return ends.sort((a, b) => a - b).at(rank > 0 ? rank - 1 : rank) ?? none;
      });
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

function keepLeast(least: Int32Array, keys: Int32Array, ids: Int32Array): void {
  for (let row = 0; row < keys.length; row++) if (ids[row]! < least[keys[row]!]!) least[keys[row]!] = ids[row]!;
}

function keepGreatest(greatest: Int32Array, keys: Int32Array, ids: Int32Array): void {
  for (let row = 0; row < keys.length; row++)
    if (ids[row]! > greatest[keys[row]!]!) greatest[keys[row]!] = ids[row]!;
}
