import { hubTree, type Branch, type Source } from "./hub-tree.js";
import { IntList } from "./int-list.js";
import { lowerBound, SHORT } from "./radix.js";
import type { Trie } from "./trie.js";

/** This bit of a stamp says that a shared layer has the id. It is above the stamp of any key. */
const IN_LAYER = 1 << 30;

/** The current key's row, while a shared link is counted. Make any exclusions, and then count it. */
export interface CountedRow {
  exclude(id: number): void;
  excludeRow(trie: Trie, row: number): void;
  /** How many ids are at least `low` and below `high`. */
  count(low?: number, high?: number): number;
}

/**
 * Goes through the keys, and for each takes the union of its witnesses' rows, by marks. Keys with the
 * same hubs come together, and the hubs' ids stay marked meanwhile.
 */
export class UnionWalk implements CountedRow {
  /** The current key's shared layers. They are disjoint. */
  readonly layers: Int32Array[] = [];
  /** The ids met so far that a table would have to store. */
  entries = 0;
  private readonly sources: readonly Source[];
  private readonly keyCount: number;
  private readonly stamps: Int32Array;
  private stamp = 0;
  private key = 0;
  /** For each source, whether a row is in `layers`. */
  private readonly isShared: readonly Uint8Array[];
  /** Ids of `layers` that the current key excludes. */
  private readonly lifted = new IntList();
  private readonly found: Int32Array;
  /** How many of `layers` have been sorted. */
  private sortedLayers = 0;

  constructor(sources: readonly Source[], keyCount: number, span: number) {
    this.sources = sources;
    this.keyCount = keyCount;
    this.stamps = new Int32Array(span);
    this.found = new Int32Array(span + 1);
    this.isShared = sources.map(({ rows }) => new Uint8Array(rows.longest > SHORT ? rows.rows : 0));
  }

  /** `visitLayer` is called when `layers` has got a new last one. */
  run(visitKey: (key: number) => void, visitLayer?: () => void): void {
    const visit = ({ keys, branches }: Branch): void => {
      for (let i = 0; i < keys.length; i++) {
        this.stamp++;
        visitKey((this.key = keys.items[i]!));
        while (this.lifted.length > 0)
          this.stamps[this.lifted.items[--this.lifted.length]!] = IN_LAYER;
      }
      for (const branch of branches) {
        this.enter(branch);
        visitLayer?.();
        visit(branch);
        this.leave(branch);
      }
    };
    visit(hubTree(this.sources, this.keyCount));
  }

  exclude(id: number): void {
    if (this.stamps[id]! >= IN_LAYER) this.lifted.push(id);
    this.stamps[id] = this.stamp;
  }

  excludeRow(trie: Trie, row: number): void {
    for (let i = trie.start(row), end = trie.end(row); i < end; i++) this.exclude(trie.value(i));
  }

  count(low = 0, high = this.stamps.length): number {
    const { layers, lifted, found } = this;
    const own = this.findOwn();
    if (low === 0 && high === this.stamps.length) {
      let count = own - lifted.length;
      for (let i = 0; i < layers.length; i++) count += layers[i]!.length;
      return count;
    }
    if (low >= high) return 0;
    while (this.sortedLayers < layers.length) layers[this.sortedLayers++]!.sort();
    let count = within(found, own, low, high) - within(lifted.items, lifted.length, low, high);
    for (const ids of layers)
      count += lowerBound(ids, 0, ids.length, high) - lowerBound(ids, 0, ids.length, low);
    return count;
  }

  /** Appends the ids of the current key's own layer. */
  addOwnTo(list: IntList): void {
    const { found } = this;
    const size = this.findOwn();
    const at = list.extend(size);
    const { items } = list;
    for (let i = 0; i < size; i++) items[at + i] = found[i]!;
  }

  /** Puts the ids that the shared layers lack into `found`, and returns how many they are. */
  private findOwn(): number {
    const { key, sources } = this;
    let size = 0;
    for (let source = 0; source < sources.length; source++) {
      const { witnesses, rows, numbers } = sources[source]!;
      if (witnesses === undefined) {
        size = this.gather(rows, key, size);
        continue;
      }
      const isShared = this.layers.length > 0 && rows.longest > SHORT && this.isShared[source]!;
      for (let i = witnesses.start(key), end = witnesses.end(key); i < end; i++) {
        const row = numbers ? numbers[witnesses.value(i)]! : witnesses.value(i);
        if (!isShared || isShared[row] === 0) size = this.gather(rows, row, size);
      }
    }
    this.entries += size;
    return size;
  }

  /** Has no branch in its loop, since whether an id is new is often as good as random. */
  private gather({ starts, values }: Trie, row: number, size: number): number {
    const { stamps, stamp, found } = this;
    for (let i = starts[row]!, end = starts[row + 1]!; i < end; i++) {
      const id = values[i]!;
      const before = stamps[id]!;
      stamps[id] = (before & IN_LAYER) | stamp;
      found[size] = id;
      size += (before - stamp) >>> 31;
    }
    return size;
  }

  private enter({ hubs }: Branch): void {
    this.stamp++;
    let size = 0;
    for (const { source, row } of hubs) {
      size = this.gather(this.sources[source]!.rows, row, size);
      this.isShared[source]![row] = 1;
    }
    const layer = this.found.slice(0, size);
    for (let i = 0; i < size; i++) this.stamps[layer[i]!] = IN_LAYER;
    this.layers.push(layer);
    this.entries += size;
  }

  private leave({ hubs }: Branch): void {
    const layer = this.layers.pop()!;
    for (let i = 0; i < layer.length; i++) this.stamps[layer[i]!] = 0;
    for (const { source, row } of hubs) this.isShared[source]![row] = 0;
    this.sortedLayers = Math.min(this.sortedLayers, this.layers.length);
  }
}

/** How many of the first `size` ids are at least `low` and below `high`. */
function within(ids: Int32Array, size: number, low: number, high: number): number {
  let count = 0;
  for (let i = 0; i < size; i++) count += Number((ids[i]! - low) >>> 0 < high - low);
  return count;
}
