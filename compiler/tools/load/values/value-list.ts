import type { Value } from "../../../../runtime/index.js";
import { Numbering } from "../../../../runtime/numbering.js";

/**
 * The values that rows have, in the order of their first use. Entries are in the order of the batches,
 * which a pipe may cut anywhere, and the order of the answers must not depend on that.
 */
export class ValueList {
  readonly values: (Value | null)[] = [];
  /** For each entry, its place in `values` plus one, or 0 if no row has it. */
  readonly places: Int32Array;
  readonly #valueOf: (entry: number) => Value | null;
  readonly #integers = new Numbering();
  readonly #integerPlaces: number[] = [];

  constructor(entries: number, valueOf: (entry: number) => Value | null) {
    this.places = new Int32Array(entries);
    this.#valueOf = valueOf;
  }

  renumber(codes: Int32Array): void {
    const { values, places } = this;
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row]!;
      const place =
        code < 0
          ? (places[~code] ||= values.push(this.#valueOf(~code)))
          : (this.#integerPlaces[this.#integers.add(code)] ??= values.push(code));
      codes[row] = place - 1;
    }
  }
}
