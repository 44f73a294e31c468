import { GAP, hashOf, isWholeTag, KNOWN_TAG, LONG, setCode, SMALL_TAG } from "./keys.js";
import { sharedBytes, widened, type Spans } from "./spans.js";

/** Cells are looked up this many at a time: few enough that their pages stay in the TLB. */
const STRIDE = 128;

/** A table of up to this many words stays in the processor's cache. */
const cachedWords = 1 << 16;

/** A larger table only ever doubles, since too much room would then cost more than one more copy. */
const mostWordsToLeap = 1 << 22;

/** Past this many bytes of long keys the table starts afresh, since a position has 31 bits. */
const mostBytes = 2 ** 30;

/**
 * Where nearly every cell is new, as in a column of ids, a large table costs more than it saves. It
 * then keeps only one whole number in this many, which is enough to notice when they start to repeat.
 */
const sparseness = 16;

/** Gives the code of a cell that is new: `GAP`, or one that is lower than all before it. */
type Admit = (lane: Lane, row: number) => number;

/** A batch of one of the relation's columns, and where its codes go. */
export type Lane = Readonly<{ column: number; spans: Spans; codes: Int32Array }>;

/** No cell has this code, and it is still a small integer to the engine. */
const UNKNOWN = -(2 ** 30);

/** Both arrays are in shared memory, and what is once written in them never changes. */
type Table = Readonly<{
  /** Open addressing, at most 5/8 full. A slot is a key with its code in place of the hash. */
  slots: Int32Array;
  /** Each long key's length, and then its bytes. */
  long: DataView;
  /** The tag of the cells that are their own codes, beside `KNOWN_TAG`. */
  ownTag: number;
}>;

/**
 * A table for another thread to read while its owner writes on. The codes above `next` were written
 * before the message that brings it, so their slots are whole. Any other slot may be half written.
 */
export type Snapshot = Table & Readonly<{ next: number }>;

/** A hash table from the key of a cell to a code. It is a cache: a cell may be admitted twice. */
export class SpellingTable {
  /** Whether it has kept every cell, so that none was admitted twice. */
  isComplete = true;
  readonly #admit: Admit;
  #table: Table;
  #count = 0;
  #longSize = 0;
  /** The share of the latest batch's cells that were new. */
  #novelty = 0;
  #isSparse = false;
  #admitted = 0;

  /** With `takesNumbers`, a number from 0 to 2^31 - 1 is its own code. */
  constructor(takesNumbers: boolean, admit: Admit) {
    this.#table = emptyTable(takesNumbers ? SMALL_TAG : KNOWN_TAG);
    this.#admit = admit;
  }

  /** `next` is the code that the next new cell will get. */
  snapshot(next: number): Snapshot {
    return { ...this.#table, next };
  }

  /** Sets the code of each cell of these columns, which must have their keys. New ones are admitted row by row. */
  lookUp(lanes: readonly Lane[]): void {
    const views = lanes.map(({ spans }) => viewOf(spans.bytes));
    const { length } = lanes[0]!.spans;
    const before = this.#admitted;
    for (let from = 0; from < length; from += STRIDE) {
      const to = Math.min(from + STRIDE, length);
      if (this.#longSize > mostBytes) this.#forget();
      let misses = 0;
      for (let at = 0; at < lanes.length; at++)
        misses += findAll(this.#table, lanes[at]!, views[at]!, from, to);
      for (let row = from; misses > 0; row++) {
        for (let at = 0; at < lanes.length; at++) {
          const lane = lanes[at]!;
          if (lane.codes[row] !== UNKNOWN) continue;
          const view = views[at]!;
          lane.codes[row] =
            find(this.#table, lane.spans, view, row) || this.#insert(lane, view, row);
          misses--;
        }
      }
    }
    this.#novelty = (this.#admitted - before) / (length * lanes.length);
    this.#isSparse = this.#count > cachedWords && this.#novelty > 1 - 0.5 / sparseness;
  }

  #insert(lane: Lane, view: DataView, row: number): number {
    const { keys, ends } = lane.spans;
    const code = this.#admit(lane, row);
    const key = row << 2;
    const tag = keys[key]!;
    if (this.#admitted++ % sparseness !== 0 && this.#isSparse && isWholeTag(tag)) {
      this.isComplete = false;
      return code;
    }
    const second = keys[key | 2]!;
    const kept = (tag & LONG) === LONG ? this.#keep(view, second, ends[row]!) : second;
    const { slots } = this.#table;
    place(slots, tag, keys[key | 1]!, kept, code);
    if (32 * ++this.#count > 5 * slots.length) {
      // While most cells are new, at least as many values are likely to come as there have been.
      const factor = this.#novelty > 0.5 && slots.length < mostWordsToLeap ? 4 : 2;
      this.#table = { ...this.#table, slots: enlarged(slots, factor) };
    }
    return code;
  }

  /** Copies a long key, and returns where it is. */
  #keep(view: DataView, start: number, end: number): number {
    const position = this.#longSize;
    this.#longSize += 4 + end - start;
    if (this.#longSize > this.#table.long.byteLength) {
      const larger = sharedBytes(2 * this.#longSize);
      larger.set(new Uint8Array(this.#table.long.buffer));
      this.#table = { ...this.#table, long: viewOf(larger) };
    }
    const { long } = this.#table;
    const shift = position + 4 - start;
    long.setInt32(position, end - start, true);
    for (let at = start; at + 4 < end; at += 4)
      long.setInt32(at + shift, view.getInt32(at, true), true);
    long.setInt32(end - 4 + shift, view.getInt32(end - 4, true), true);
    return position;
  }

  #forget(): void {
    this.#table = emptyTable(this.#table.ownTag);
    this.#count = this.#longSize = 0;
    this.isComplete = false;
  }
}

/** Puts the code in place of the key of each cell that the snapshot has. */
export function markKnown(spans: Spans, snapshot: Snapshot): void {
  const { keys, length } = spans;
  const { ownTag, next } = snapshot;
  const view = viewOf(spans.bytes);
  for (let from = 0; from < length; from += STRIDE) {
    const to = Math.min(from + STRIDE, length);
    prefetch(snapshot, keys, from, to);
    for (let row = from; row < to; row++) {
      const tag = keys[row << 2]!;
      if (tag === KNOWN_TAG || tag === ownTag) continue;
      const code = find(snapshot, spans, view, row);
      if (code > next && code < GAP) setCode(keys, row, code);
    }
  }
}

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView =>
  new DataView(buffer, byteOffset, length);

function emptyTable(ownTag: number): Table {
  return { slots: widened(new Int32Array(), 256), long: viewOf(sharedBytes(0)), ownTag };
}

/** Sets the codes of a stride, and returns how many are `UNKNOWN`. */
function findAll(
  table: Table,
  { spans, codes }: Lane,
  view: DataView,
  from: number,
  to: number,
): number {
  const { keys } = spans;
  const { ownTag } = table;
  let misses = 0;
  let isFetched = false;
  for (let row = from; row < to; row++) {
    const tag = keys[row << 2]!;
    let code = keys[(row << 2) | 1]!;
    if (tag !== KNOWN_TAG && tag !== ownTag) {
      if (!isFetched) prefetch(table, keys, row, to);
      isFetched = true;
      code = find(table, spans, view, row) || UNKNOWN;
      if (code === UNKNOWN) misses++;
    }
    codes[row] = code;
  }
  return misses;
}

/** What `prefetch` has read, kept so that the reads are not optimised away. */
const fetched = new Int32Array(STRIDE);

/** Brings slots and long keys into the cache. No branch waits for a slot, so the misses overlap. */
function prefetch({ slots, long }: Table, keys: Int32Array, from: number, to: number): void {
  if (slots.length <= cachedWords) return;
  const mask = slots.length - 4;
  const words = fetched;
  for (let row = from; row < to; row++) {
    words[row - from] = slots[(keys[(row << 2) | 3]! & mask) | 2]!;
  }
  const size = long.byteLength;
  for (let i = 0; size > 0 && i < to - from; i++) {
    if (words[i]! >>> 0 < size) words[i] = long.getUint8(words[i]!);
  }
}

/** The cell's code, or 0. */
function find({ slots, long }: Table, spans: Spans, view: DataView, row: number): number {
  const { keys } = spans;
  const mask = slots.length - 4;
  const key = row << 2;
  const tag = keys[key]!;
  const first = keys[key | 1]!;
  const second = keys[key | 2]!;
  for (let slot = keys[key | 3]! & mask; ; slot = (slot + 4) & mask) {
    const code = slots[slot | 3]!;
    if (code === 0) return 0;
    if (((slots[slot]! ^ tag) | (slots[slot | 1]! ^ first)) !== 0) continue;
    const other = slots[slot | 2]!;
    if (
      (tag & LONG) === LONG ? holds(long, other, view, second, spans.ends[row]!) : other === second
    )
      return code;
  }
}

function holds(
  long: DataView,
  position: number,
  view: DataView,
  start: number,
  end: number,
): boolean {
  const shift = position + 4 - start;
  // A snapshot's slot may be newer than its long keys.
  if (end + shift > long.byteLength || long.getInt32(position, true) !== end - start) return false;
  for (let at = start; at + 4 < end; at += 4) {
    if (long.getInt32(at + shift, true) !== view.getInt32(at, true)) return false;
  }
  return long.getInt32(end - 4 + shift, true) === view.getInt32(end - 4, true);
}

function place(slots: Int32Array, tag: number, first: number, second: number, code: number): void {
  const mask = slots.length - 4;
  let slot = hashOf(tag, first, second) & mask;
  while (slots[slot | 3] !== 0) slot = (slot + 4) & mask;
  slots[slot] = tag;
  slots[slot | 1] = first;
  slots[slot | 2] = second;
  slots[slot | 3] = code;
}

function enlarged(old: Int32Array, factor: number): Int32Array {
  // A page that is read before it is written would fault twice.
  const slots = widened(new Int32Array(), factor * old.length).fill(0);
  for (let at = 0; at < old.length; at += 4) {
    if (old[at | 3] !== 0) place(slots, old[at]!, old[at | 1]!, old[at | 2]!, old[at | 3]!);
  }
  return slots;
}
