import { BATCH, type Spans } from "./spans.js";

const mix = (hash: number, word: number): number => {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
};

/** A key's code, kind and length come before its bytes. */
const HEAD = 2;

/**
 * A hash table from the kind and bytes of a cell to a code. On a large table nearly all the time
 * goes to cache misses, so a batch goes through it in stages, within which the misses overlap.
 */
export class SpellingTable {
  /** Open addressing, at most half full. A slot is a hash and a position in `#keys`, or 0 if free. */
  #slots = new Int32Array(256);
  #count = 0;
  /** For each key: its code, its kind and length, and then its bytes, four to a word. */
  #keys = new Int32Array(256);
  #size = 1;
  /** The batch's keys, in the same layout, with the hash in place of the code. */
  #batch = new Int32Array(256);
  readonly #places = new Int32Array(BATCH + 1);
  readonly #ahead = new Int32Array(BATCH);

  /** Sets `codes[row]` for each of the rows. `admit` gives the code of a cell that is new. */
  lookUp(spans: Spans, rows: Int32Array, codes: Int32Array, admit: (row: number) => number): void {
    this.#pack(spans, rows);
    this.#touch(rows.length);
    const batch = this.#batch;
    const places = this.#places;
    for (let i = 0; i < rows.length; i++) {
      const start = places[i]!;
      const end = places[i + 1]!;
      const slot = this.#slotOf(batch, start, end);
      const key = this.#slots[slot + 1]! || this.#insert(slot, start, end, admit(rows[i]!));
      codes[rows[i]!] = this.#keys[key]!;
    }
  }

  #pack({ bytes, kinds, starts, ends }: Spans, rows: Int32Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const places = this.#places;
    let batch = this.#batch;
    let size = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const end = ends[row]!;
      let at = starts[row]!;
      const length = end - at;
      const needed = size + HEAD + (length >> 2) + 1;
      if (needed > batch.length) batch = this.#batch = grown(batch, needed);
      const head = size;
      let hash = mix(0, (batch[head + 1] = (length << 3) | kinds[row]!));
      for (size += HEAD; at + 4 <= end; at += 4) {
        hash = mix(hash, (batch[size++] = view.getInt32(at, true)));
      }
      if (at < end) {
        let word = 0;
        if (length >= 4) word = view.getInt32(end - 4, true);
        else while (at < end) word = (word << 8) | bytes[at++]!;
        hash = mix(hash, (batch[size++] = word));
      }
      batch[head] = mix(hash, 0);
      places[i + 1] = size;
    }
  }

  /** Reads each key's slot, and then what that points to, only to have them in the cache. */
  #touch(count: number): void {
    const [slots, keys, batch] = [this.#slots, this.#keys, this.#batch];
    const [places, ahead] = [this.#places, this.#ahead];
    const mask = slots.length - 2;
    for (let i = 0; i < count; i++) ahead[i] = slots[(batch[places[i]!]! & mask) + 1]!;
    for (let i = 0; i < count; i++) ahead[i] = keys[ahead[i]! + HEAD]!;
  }

  #slotOf(batch: Int32Array, start: number, end: number): number {
    const slots = this.#slots;
    const keys = this.#keys;
    const mask = slots.length - 2;
    const hash = batch[start]!;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      let key = slots[slot + 1]!;
      if (key === 0) return slot;
      if (slots[slot] !== hash) continue;
      let at = start + 1;
      while (at < end && keys[++key] === batch[at]) at++;
      if (at === end) return slot;
    }
  }

  #insert(slot: number, start: number, end: number, code: number): number {
    const key = this.#size;
    this.#size += end - start;
    // The spare words keep `#touch` within the array.
    if (this.#size + HEAD >= this.#keys.length) this.#keys = grown(this.#keys, this.#size + HEAD);
    for (let at = start; at < end; at++) this.#keys[key + at - start] = this.#batch[at]!;
    this.#keys[key] = code;
    this.#slots[slot] = this.#batch[start]!;
    this.#slots[slot + 1] = key;
    if (4 * ++this.#count > this.#slots.length) this.#rehash();
    return key;
  }

  #rehash(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from]! & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}

function grown(words: Int32Array, needed: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * needed);
  larger.set(words);
  return larger;
}
