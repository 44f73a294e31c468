import type { Spans } from "./spans.js";

/** A key of up to this many bytes lies in its slot, so that finding it takes one access to memory. */
const INLINE = 11;

/** Cells are looked up this many at a time: few enough that their pages stay in the TLB. */
const STRIDE = 128;

/** In a slot's tag, the length that stands for any longer key. */
const LONG = 15;

/** Past this many bytes of long keys the table starts afresh, since a position has 31 bits. */
const mostBytes = 2 ** 30;

const mix = (hash: number, word: number): number => {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
};

/** A long key's third word is where its bytes are, and so is no part of its hash. */
const hashOf = (tag: number, first: number, second: number): number =>
  mix(mix(mix(0, tag), first), (tag & LONG) === LONG ? 0 : second) << 2;

/**
 * A hash table from the kind and bytes of a cell to a code, which must not be 0. It is a cache:
 * a cell may be admitted twice.
 *
 * A slot is four words: a tag, two words of key, and the code. The tag has the length and the kind in
 * its low byte. A short key is its first three bytes in the rest of the tag, then the next four, and
 * the last four. A long key has its length in the tag, then its hash, and its position in `#long`.
 */
export class SpellingTable {
  /** Open addressing, at most half full. */
  #slots = new Int32Array(256);
  #count = 0;
  #long = new DataView(new ArrayBuffer(256));
  #longSize = 0;
  /** For each cell of a stride: the three words of its key, and its first slot. */
  readonly #keys = new Int32Array(4 * STRIDE);
  readonly #found = new Int32Array(STRIDE);

  /** Sets `codes[row]` for each of the rows. `admit` gives the code of a cell that is new. */
  lookUp(spans: Spans, rows: Int32Array, codes: Int32Array, admit: (row: number) => number): void {
    const { bytes } = spans;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const keys = this.#keys;
    for (let from = 0; from < rows.length; from += STRIDE) {
      if (this.#longSize > mostBytes) this.#forget();
      const count = Math.min(STRIDE, rows.length - from);
      makeKeys(spans, view, rows, from, count, keys);
      const found = this.#tryFirstSlots(count);
      for (let i = 0; i < count; i++) {
        const row = rows[from + i]!;
        codes[row] = found[i]! || this.#find(4 * i, view, spans.ends[row]!, row, admit);
      }
    }
  }

  /**
   * The code of each short key that is in its first slot, as most are, and otherwise 0. No branch
   * here depends on what is read, so the cache misses overlap, and `#find` then has few.
   */
  #tryFirstSlots(count: number): Int32Array {
    const slots = this.#slots;
    const keys = this.#keys;
    const found = this.#found;
    const mask = slots.length - 4;
    // These two loops only fetch each slot, and then the long key that it may point to.
    for (let i = 0; i < count; i++) found[i] = slots[(keys[4 * i + 3]! & mask) + 2]!;
    for (let i = 0; this.#longSize > 0 && i < count; i++) {
      if (found[i]! >>> 0 < this.#longSize) found[i] = this.#long.getUint8(found[i]!);
    }
    for (let i = 0, key = 0; i < count; i++, key += 4) {
      const slot = keys[key + 3]! & mask;
      const tag = keys[key]!;
      const isLong = Number((tag & LONG) === LONG);
      const differences =
        (slots[slot]! ^ tag) |
        (slots[slot + 1]! ^ keys[key + 1]!) |
        (slots[slot + 2]! ^ keys[key + 2]!);
      found[i] = slots[slot + 3]! & -Number((differences | isLong) === 0);
    }
    return found;
  }

  #find(
    key: number,
    view: DataView,
    end: number,
    row: number,
    admit: (row: number) => number,
  ): number {
    const slot = this.#slotOf(key, view, end);
    return this.#slots[slot + 3]! || this.#insert(slot, key, admit(row), view, end);
  }

  #slotOf(key: number, view: DataView, end: number): number {
    const slots = this.#slots;
    const keys = this.#keys;
    const mask = slots.length - 4;
    const tag = keys[key]!;
    const first = keys[key + 1]!;
    const second = keys[key + 2]!;
    for (let slot = keys[key + 3]! & mask; ; slot = (slot + 4) & mask) {
      if (slots[slot + 1] === first && slots[slot] === tag) {
        if (
          (tag & LONG) !== LONG
            ? slots[slot + 2] === second
            : this.#holds(slots[slot + 2]!, view, second, end)
        )
          return slot;
      }
      if (slots[slot + 3] === 0) return slot;
    }
  }

  #holds(position: number, view: DataView, start: number, end: number): boolean {
    const long = this.#long;
    if (long.getInt32(position, true) !== end - start) return false;
    const shift = position + 4 - start;
    for (let at = start; at + 4 < end; at += 4) {
      if (long.getInt32(at + shift, true) !== view.getInt32(at, true)) return false;
    }
    return long.getInt32(end - 4 + shift, true) === view.getInt32(end - 4, true);
  }

  #insert(slot: number, key: number, code: number, view: DataView, end: number): number {
    const slots = this.#slots;
    for (let word = 0; word < 3; word++) slots[slot + word] = this.#keys[key + word]!;
    if ((slots[slot]! & LONG) === LONG) slots[slot + 2] = this.#keep(view, slots[slot + 2]!, end);
    slots[slot + 3] = code;
    if (8 * ++this.#count > slots.length) this.#rehash();
    return code;
  }

  /** Copies a long key, after its length, and returns where that is. */
  #keep(view: DataView, start: number, end: number): number {
    const position = this.#longSize;
    this.#longSize += 4 + end - start;
    if (this.#longSize > this.#long.byteLength) {
      const larger = new Uint8Array(2 * this.#longSize);
      larger.set(new Uint8Array(this.#long.buffer));
      this.#long = new DataView(larger.buffer);
    }
    const long = this.#long;
    const shift = position + 4 - start;
    long.setInt32(position, end - start, true);
    for (let at = start; at + 4 < end; at += 4)
      long.setInt32(at + shift, view.getInt32(at, true), true);
    long.setInt32(end - 4 + shift, view.getInt32(end - 4, true), true);
    return position;
  }

  #forget(): void {
    this.#slots.fill(0);
    this.#count = this.#longSize = 0;
  }

  #rehash(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    const mask = slots.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      let slot = hashOf(old[from]!, old[from + 1]!, old[from + 2]!) & mask;
      while (slots[slot + 3] !== 0) slot = (slot + 4) & mask;
      for (let word = 0; word < 4; word++) slots[slot + word] = old[from + word]!;
    }
  }
}

/** Until it is stored, a long key's third word is its start in the spans' bytes. */
function makeKeys(
  spans: Spans,
  view: DataView,
  rows: Int32Array,
  from: number,
  count: number,
  keys: Int32Array,
): void {
  const { kinds, starts, ends } = spans;
  for (let i = 0; i < count; i++) {
    const row = rows[from + i]!;
    const start = starts[row]!;
    const end = ends[row]!;
    const length = end - start;
    let tag = kinds[row]! << 4;
    let first = 0;
    let second = 0;
    if (length > INLINE) {
      for (let at = start; at + 4 < end; at += 4) first = mix(first, view.getInt32(at, true));
      first = mix(first, view.getInt32(end - 4, true));
      second = start;
      tag |= (length << 8) | LONG;
    } else if (length >= 4) {
      if (length >= 7) first = view.getInt32(start + 3, true);
      second = view.getInt32(end - 4, true);
      tag |= (view.getInt32(start, true) << 8) | length;
    } else {
      for (let at = start; at < end; at++) first = (first << 8) | view.getUint8(at);
      tag |= length;
    }
    keys[4 * i] = tag;
    keys[4 * i + 1] = first;
    keys[4 * i + 2] = second;
    keys[4 * i + 3] = hashOf(tag, first, second);
  }
}
