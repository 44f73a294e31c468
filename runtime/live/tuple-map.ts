export type Tuple = readonly number[];

const FEWEST_SLOTS = 16;

/** Up to this many slots, wiping them is quicker than making new ones. */
const MOST_WIPED = 256;

/**
 * A hash table whose keys are the first `width` ids of a tuple. Its entries are numbered from 0 with
 * no gap, and its memory follows its size both ways.
 */
export class TupleMap<V> {
  /** By entry. */
  readonly values: V[] = [];
  private readonly width: number;
  /** The key of entry e starts at `cells[e * width]`. */
  private cells = new Int32Array(0);
  /** One more than an entry, or 0. Probing is linear, and at most half are taken. */
  private slots = new Int32Array(0);

  constructor(width: number) {
    this.width = width;
    this.resize(FEWEST_SLOTS);
  }

  get size(): number {
    return this.values.length;
  }

  get bytes(): number {
    return this.cells.byteLength + this.slots.byteLength + 8 * this.size;
  }

  /** The entry of a key, or -1. */
  find(key: Tuple): number {
    return this.slots[this.slotOf(key)]! - 1;
  }

  /** Adds a key unless it is there, and tells whether it was new. */
  add(key: Tuple, value: V): boolean {
    const { width, size } = this;
    if (2 * size === this.slots.length) this.resize(4 * size);
    const slot = this.slotOf(key);
    if (this.slots[slot] !== 0) return false;
    for (let at = 0; at < width; at++) this.cells[size * width + at] = key[at]!;
    this.slots[slot] = this.values.push(value);
    return true;
  }

  /** Copies an entry's key to the start of `into`. */
  read(entry: number, into: number[]): void {
    for (let at = 0; at < this.width; at++) into[at] = this.cells[entry * this.width + at]!;
  }

  /** The last entry takes its number. */
  delete(entry: number): void {
    const { width, cells, slots, values } = this;
    const mask = slots.length - 1;
    let hole = this.slotHolding(entry);
    // Entries that were pushed past the hole move back into it.
    for (let slot = (hole + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (((slot - this.homeOf(slots[slot]! - 1)) & mask) < ((slot - hole) & mask)) continue;
      slots[hole] = slots[slot]!;
      hole = slot;
    }
    slots[hole] = 0;

    const last = values.length - 1;
    if (entry < last) {
      slots[this.slotHolding(last)] = entry + 1;
      for (let at = 0; at < width; at++) cells[entry * width + at] = cells[last * width + at]!;
      values[entry] = values[last]!;
    }
    values.pop();
    if (slots.length > FEWEST_SLOTS && 8 * last < slots.length) this.resize(slots.length / 2);
  }

  clear(): void {
    while (this.values.length > 0) this.values.pop();
    if (this.slots.length > MOST_WIPED) this.resize(MOST_WIPED);
    else this.slots.fill(0);
  }

  /** The slot that has the key, or the free one where it belongs. */
  private slotOf(key: Tuple): number {
    const { width, cells, slots } = this;
    const mask = slots.length - 1;
    let hash = 0;
    for (let at = 0; at < width; at++) hash = mix(hash, key[at]!);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot]! - 1;
      if (entry < 0) return slot;
      let at = 0;
      while (at < width && cells[entry * width + at] === key[at]) at++;
      if (at === width) return slot;
    }
  }

  private homeOf(entry: number): number {
    let hash = 0;
    for (let at = 0; at < this.width; at++) hash = mix(hash, this.cells[entry * this.width + at]!);
    return hash & (this.slots.length - 1);
  }

  /** For -1, the first free slot from the home of `like`. */
  private slotHolding(entry: number, like = entry): number {
    let slot = this.homeOf(like);
    while (this.slots[slot] !== entry + 1) slot = (slot + 1) & (this.slots.length - 1);
    return slot;
  }

  private resize(slots: number): void {
    const cells = new Int32Array((slots / 2) * this.width);
    cells.set(this.cells.subarray(0, this.size * this.width));
    this.cells = cells;
    this.slots = new Int32Array(slots);
    for (let entry = 0; entry < this.size; entry++)
      this.slots[this.slotHolding(-1, entry)] = entry + 1;
  }
}

function mix(hash: number, id: number): number {
  const product = Math.imul(hash ^ id, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) >> 3;
}
