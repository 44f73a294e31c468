export type Tuple = readonly number[];

/** The function of a tuple's ids. To spread a short tuple would cost more than most of them take. */
export function overTuple<T>(take: (...ids: number[]) => T, width: number): (tuple: Tuple) => T {
  if (width === 1) return (tuple) => take(tuple[0]!);
  if (width === 2) return (tuple) => take(tuple[0]!, tuple[1]!);
  return (tuple) => take(...tuple);
}

const FEWEST_SLOTS = 16;

/** Up to this many slots, wiping them is quicker than making new ones. */
const MOST_WIPED = 128;

/** Up to this many, they are kept while they are well used, as by one batch after another. */
const MOST_KEPT = 0x4000;

/**
 * A hash table of tuples that differ in their first `width` numbers. Its entries are numbered from 0
 * with no gap, and its memory follows its size both ways.
 */
export class TupleSet {
  size = 0;
  /** Entry e starts at `cells[e * stride]`. What follows its key is the caller's to change. */
  cells = new Int32Array(0);
  readonly stride: number;
  private readonly width: number;
  /** One more than an entry, or 0. Probing is linear, and at most half are taken. */
  private slots = new Int32Array(0);

  constructor(width: number, stride = width) {
    this.width = width;
    this.stride = stride;
    this.resize(FEWEST_SLOTS);
  }

  get bytes(): number {
    return this.cells.byteLength + this.slots.byteLength;
  }

  /** The entry of a key, or -1. */
  find(key: Tuple): number {
    return this.slots[this.slotOf(key)]! - 1;
  }

  /** Makes the tuple the last entry unless its key is there, and tells whether it did. */
  add(tuple: Tuple): boolean {
    const { stride, size } = this;
    if (2 * size === this.slots.length) this.resize(4 * size);
    const slot = this.slotOf(tuple);
    if (this.slots[slot] !== 0) return false;
    for (let at = 0; at < stride; at++) this.cells[size * stride + at] = tuple[at]!;
    this.slots[slot] = ++this.size;
    return true;
  }

  cell(entry: number, at: number): number {
    return this.cells[entry * this.stride + at]!;
  }

  /** Copies an entry to the start of `into`. */
  read(entry: number, into: number[]): void {
    for (let at = 0; at < this.stride; at++) into[at] = this.cells[entry * this.stride + at]!;
  }

  /** The last entry takes its number. */
  delete(entry: number): void {
    const { stride, cells, slots } = this;
    const mask = slots.length - 1;
    let hole = this.slotHolding(entry);
    // Entries that were pushed past the hole move back into it.
    for (let slot = (hole + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (((slot - this.homeOf(slots[slot]! - 1)) & mask) < ((slot - hole) & mask)) continue;
      slots[hole] = slots[slot]!;
      hole = slot;
    }
    slots[hole] = 0;

    const last = --this.size;
    if (entry < last) {
      slots[this.slotHolding(last)] = entry + 1;
      for (let at = 0; at < stride; at++) cells[entry * stride + at] = cells[last * stride + at]!;
    }
    if (slots.length > FEWEST_SLOTS && 8 * last < slots.length) this.resize(slots.length / 2);
  }

  clear(): void {
    const kept = Math.max(MOST_WIPED, Math.min(8 * this.size, MOST_KEPT));
    this.size = 0;
    if (this.slots.length > kept) this.resize(MOST_WIPED);
    else this.slots.fill(0);
  }

  /** The slot that has the key, or the free one where it belongs. */
  private slotOf(key: Tuple): number {
    const { width, stride, cells, slots } = this;
    const mask = slots.length - 1;
    let hash = 0;
    for (let at = 0; at < width; at++) hash = mix(hash, key[at]!);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot]! - 1;
      if (entry < 0) return slot;
      let at = 0;
      while (at < width && cells[entry * stride + at] === key[at]) at++;
      if (at === width) return slot;
    }
  }

  private homeOf(entry: number): number {
    let hash = 0;
    for (let at = 0; at < this.width; at++) hash = mix(hash, this.cells[entry * this.stride + at]!);
    return hash & (this.slots.length - 1);
  }

  /** For -1, the first free slot from the home of `like`. */
  private slotHolding(entry: number, like = entry): number {
    let slot = this.homeOf(like);
    while (this.slots[slot] !== entry + 1) slot = (slot + 1) & (this.slots.length - 1);
    return slot;
  }

  private resize(slots: number): void {
    const cells = new Int32Array((slots / 2) * this.stride);
    cells.set(this.cells.subarray(0, this.size * this.stride));
    this.cells = cells;
    this.slots = new Int32Array(slots);
    for (let entry = 0; entry < this.size; entry++)
      this.slots[this.slotHolding(-1, entry)] = entry + 1;
  }
}

function mix(hash: number, id: number): number {
  const product = Math.imul(hash ^ id, 0x9e3779b1);
  const mixed = Math.imul(product ^ (product >>> 15), 0x85ebca6b);
  return mixed ^ (mixed >>> 16);
}
