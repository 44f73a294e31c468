import { hubTree, type Branch, type Source } from "./hub-tree.js";
import { IntList } from "./int-list.js";
import { lowerBound, SHORT } from "./radix.js";
import { ReadAhead } from "./read-ahead.js";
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
  private readonly aheads: readonly (ReadAhead | undefined)[];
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
    this.aheads = sources.map(({ witnesses, rows, numbers }) =>
      witnesses && !numbers ? new ReadAhead(witnesses, rows) : undefined,
    );
    this.isShared = sources.map(({ rows }) => new Uint8Array(rows.longest > SHORT ? rows.rows : 0));
  }

  /** `visitLayer` is called when `layers` has got a new last one. */
  run(visitKey: (key: number) => void, visitLayer?: () => void): void {
    const visit = ({ keys, branches }: Branch): void => {
      for (let i = 0; i < (keys?.length ?? this.keyCount); i++) {
        this.stamp++;
        visitKey((this.key = keys ? keys.items[i]! : i));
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
    const { stamps, stamp } = this;
    const { values } = trie;
    for (let i = trie.start(row), end = trie.end(row); i < end; i++) {
      if (stamps[values[i]!]! >= IN_LAYER) this.lifted.push(values[i]!);
      stamps[values[i]!] = stamp;
    }
  }

  count(low = 0, high = this.stamps.length): number {
    const { layers, lifted, found } = this;
    const isWhole = low === 0 && high === this.stamps.length;
    const own = this.findOwn(!isWhole);
    if (isWhole) {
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
    const size = this.findOwn(true);
    const at = list.extend(size);
    const { items } = list;
    for (let i = 0; i < size; i++) items[at + i] = found[i]!;
  }

  /** Counts the ids that the shared layers lack. With `keeps`, they are then in `found`. */
  private findOwn(keeps: boolean): number {
    const { key, sources } = this;
    let size = 0;
    for (let at = 0; at < sources.length; at++) {
      const { witnesses, rows } = sources[at]!;
      size = witnesses ? this.gatherAll(at, witnesses, size, keeps) : this.gather(rows, key, size);
    }
    this.entries += size;
    return size;
  }

  /** As `gather`, for each witness whose row is in no layer. Most of a count is spent here. */
  private gatherAll(source: number, witnesses: Trie, size: number, keeps: boolean): number {
    const { key, stamps, stamp, found } = this;
    const { rows, numbers } = this.sources[source]!;
    const { starts, values } = rows;
    const ids = witnesses.values;
    this.aheads[source]?.from(key);
    const isShared = this.isShared[source]!;
    for (let w = witnesses.start(key), last = witnesses.end(key); w < last; w++) {
      const row = numbers === undefined ? ids[w]! : numbers[ids[w]!]!;
      const start = starts[row]!;
      const end = starts[row + 1]!;
      if (end - start > SHORT && isShared[row] === 1) continue;
      for (let i = start; i < end; i++) {
        const id = values[i]!;
        const before = stamps[id]!;
        stamps[id] = (before & IN_LAYER) | stamp;
        if (keeps) found[size] = id;
        size = (size + ((before - stamp) >>> 31)) | 0;
      }
    }
    return size;
  }

  /** Adds a row's new ids to `found`, with no branch, since being new is often as good as random. */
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
