import type { Value } from "../../../runtime/index.js";

export type Column = Int32Array | Float64Array | Value[];

/** A growing column, in the narrowest of the three forms that holds all of its values. */
export class ColumnBuffer {
  #numbers: Int32Array | Float64Array = new Int32Array(1024);
  #isInt32 = true;
  #length = 0;
  #values: Value[] | undefined;

  push(value: Value): void {
    if (this.#values || typeof value !== "number") {
      this.#values ??= Array.from<Value>(this.#numbers.subarray(0, this.#length));
      this.#values.push(value);
      return;
    }
    if (this.#isInt32 && (value | 0) !== value) {
      this.#isInt32 = false;
      this.#resize(this.#numbers.length);
    }
    if (this.#length === this.#numbers.length) this.#resize(2 * this.#length);
    this.#numbers[this.#length++] = value;
  }

  finish(): Column {
    return this.#values ?? this.#numbers.slice(0, this.#length);
  }

  #resize(capacity: number): void {
    const numbers = this.#isInt32 ? new Int32Array(capacity) : new Float64Array(capacity);
    numbers.set(this.#numbers);
    this.#numbers = numbers;
  }
}
