import type { Value } from "../../../../runtime/index.js";
import { IntList } from "../../../../runtime/int-list.js";
import { Numbering } from "../../../../runtime/numbering.js";

export type ValueList = Readonly<{
  values: (Value | null)[];
  /** For each entry, its place in `values` plus one, or 0 if no row has it. */
  places: Int32Array;
}>;

/** Rows are taken this many at a time: first their places are fetched, so that cache misses overlap. */
const STRIDE = 512;

/**
 * The values that rows have. Each code becomes its value's place. They are in the order of their
 * first use, a column at a time, or with `asEntered` in that of the entries if those are just the
 * same values. Neither order depends on where a pipe has cut the batches.
 */
export function listValues(
  columns: readonly Int32Array[],
  entries: number,
  asEntered: boolean,
  valueOf: (entry: number) => Value | null,
): ValueList {
  const first = asEntered ? firstOfAllUsed(columns, entries) : undefined;
  if (first !== undefined) {
    for (const codes of columns) toPlaces(codes, first);
    const values: (Value | null)[] = [];
    const places = new Int32Array(entries);
    for (let entry = first; entry < entries; entry++) places[entry] = values.push(valueOf(entry));
    return { values, places };
  }
  const renumbering = new Renumbering(entries);
  for (const codes of columns) {
    for (let from = 0; from < codes.length; from += STRIDE) {
      renumbering.rewrite(codes, from, Math.min(from + STRIDE, codes.length));
    }
  }
  const { items, length } = renumbering.used;
  const values: (Value | null)[] = [];
  for (let at = 0; at < length; at++)
    values.push(items[at]! < 0 ? valueOf(~items[at]!) : items[at]!);
  return { values, places: renumbering.places };
}

/** If the codes are those of all entries, save perhaps the missing cell's: the first such entry. */
function firstOfAllUsed(columns: readonly Int32Array[], entries: number): number | undefined {
  const isUsed = new Uint8Array(entries);
  if (!columns.every((codes) => markUsed(codes, isUsed))) return undefined;
  return isUsed.includes(0, 1) ? undefined : 1 - isUsed[0]!;
}

/** Returns false at a number that is its own code. */
function markUsed(codes: Int32Array, isUsed: Uint8Array): boolean {
  for (let row = 0; row < codes.length; row++) {
    if (codes[row]! >= 0) return false;
    isUsed[~codes[row]!] = 1;
  }
  return true;
}

function toPlaces(codes: Int32Array, first: number): void {
  for (let row = 0; row < codes.length; row++) codes[row] = ~codes[row]! - first;
}

class Renumbering {
  /** The code at each place. */
  readonly used: IntList;
  readonly places: Int32Array;
  readonly #fetched = new Int32Array(STRIDE);
  readonly #integers = new Numbering();
  readonly #integerPlaces: number[] = [];

  constructor(entries: number) {
    this.used = new IntList(entries);
    this.places = new Int32Array(entries);
  }

  rewrite(codes: Int32Array, from: number, to: number): void {
    const { places } = this;
    const fetched = this.#fetched;
    for (let row = from; row < to; row++) {
      const code = codes[row]!;
      fetched[row & (STRIDE - 1)] = code < 0 ? places[~code]! : 0;
    }
    for (let row = from; row < to; row++) {
      codes[row] = (fetched[row & (STRIDE - 1)]! || this.#placeOf(codes[row]!)) - 1;
    }
  }

  #placeOf(code: number): number {
    if (code < 0) return (this.places[~code] ||= this.#use(code));
    return (this.#integerPlaces[this.#integers.add(code)] ??= this.#use(code));
  }

  #use(code: number): number {
    this.used.push(code);
    return this.used.length;
  }
}
