import type { Value } from "./values.js";

/** A `Map` stops at 2^24 keys, so a full one is followed by another. */
const KEYS_PER_MAP = 1 << 23;

const double = /* @__PURE__ */ new Float64Array(1);
const words = /* @__PURE__ */ new Int32Array(double.buffer);

function hash(value: number): number {
  double[0] = value + 0; // -0 hashes as 0
  const mixed = Math.imul(words[0]!, 0x85ebca6b) ^ words[1]!;
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
  return Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35) ^ (spread >>> 16);
}

/** Gives distinct values the ids 0, 1, 2 and so on, in the order in which they arrive. */
export class Numbering {
  readonly values: Value[] = [];
  /** Open addressing for numbers, at most half full. A slot holds an id plus one, or 0 if free. */
  private slots = new Int32Array(64);
  private numbers = 0;
  private readonly maps = [new Map<unknown, number>()];

  /** The id of a value, or -1. */
  find(value: unknown): number {
    if (typeof value === "number") return this.slots[this.slotOf(value)]! - 1;
    for (const map of this.maps) {
      const id = map.get(value);
      if (id !== undefined) return id;
    }
    return -1;
  }

  /** The id of a value, which is new if the value is. */
  add(value: Value): number {
    const known = this.find(value);
    if (known >= 0) return known;
    const id = this.values.push(value) - 1;
    if (typeof value === "number") {
      this.slots[this.slotOf(value)] = id + 1;
      if (2 * ++this.numbers > this.slots.length) this.grow();
    } else if (this.maps[0]!.set(value, id).size === KEYS_PER_MAP) {
      this.maps.unshift(new Map());
    }
    return id;
  }

  private slotOf(value: number): number {
    const { slots, values } = this;
    const mask = slots.length - 1;
    let slot = hash(value) & mask;
    while (slots[slot] !== 0 && values[slots[slot]! - 1] !== value) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    this.values.forEach((value, id) => {
      if (typeof value === "number") this.slots[this.slotOf(value)] = id + 1;
    });
  }
}
