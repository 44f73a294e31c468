import { lowerBound } from "./radix.js";

/** Ids for each entry of `Color.ranks`. */
const BLOCK_BITS = 5;

/** A set of ids of one sort: a flag for each id, and the members in ascending order. */
export class Color {
  readonly flags: Uint8Array;
  readonly values: Int32Array;
  /** How many members come before each block of ids. */
  private readonly ranks: Int32Array;

  /** Takes over `flags`, which holds 1 for each member and 0 otherwise. */
  constructor(flags: Uint8Array) {
    this.flags = flags;
    this.ranks = new Int32Array((flags.length >> BLOCK_BITS) + 2);
    this.values = listMembers(flags, this.ranks);
  }

  /** The ids that occur in any of the columns. */
  static of(columns: readonly Int32Array[], span: number): Color {
    const flags = new Uint8Array(span);
    for (const ids of columns) raise(flags, ids);
    return new Color(flags);
  }

  get size(): number {
    return this.values.length;
  }

  get bytes(): number {
    return this.flags.byteLength + this.values.buffer.byteLength + this.ranks.byteLength;
  }

  has(id: number): boolean {
    return this.flags[id] === 1;
  }

  value(position: number): number {
    return this.values[position]!;
  }

  /** The position of the first member that is at least `id`, or `size`. */
  seek(id: number): number {
    const block = id >> BLOCK_BITS;
    return lowerBound(this.values, this.ranks[block]!, this.ranks[block + 1]!, id);
  }

  /** How many members are at least `low` and below `high`. */
  between(low: number, high: number): number {
    return low < high ? this.seek(high) - this.seek(low) : 0;
  }
}

function raise(flags: Uint8Array, ids: Int32Array): void {
  for (let i = 0; i < ids.length; i++) flags[ids[i]!] = 1;
}

/** Writes every id and advances only past members, because a branch here is hard to predict. */
function listMembers(flags: Uint8Array, ranks: Int32Array): Int32Array {
  const members = new Int32Array(flags.length);
  let size = 0;
  for (let block = 0, id = 0; block < ranks.length; block++) {
    ranks[block] = size;
    for (const end = Math.min((block + 1) << BLOCK_BITS, flags.length); id < end; id++) {
      members[size] = id;
      size += flags[id]!;
    }
  }
  return size < flags.length / 2 ? members.slice(0, size) : members.subarray(0, size);
}
