/** Room for the ids up to and including `span`, one bit each. Bit `id & 31` of word `id >> 5`. */
export const bitsFor = (span: number): Int32Array => new Int32Array((span >> 5) + 1);

/** A set of ids of one sort: a bit for each id, and the members in ascending order. */
export class Color {
  readonly values: Int32Array;
  private readonly bits: Int32Array;
  /** How many members come before each word of bits. */
  private readonly ranks: Int32Array;

  /** Takes over `bits`. */
  constructor(bits: Int32Array) {
    this.bits = bits;
    this.ranks = new Int32Array(bits.length);
    this.values = new Int32Array(rank(bits, this.ranks));
    listMembers(bits, this.values);
  }

  /** The ids that occur in any of the columns. */
  static of(columns: readonly Int32Array[], span: number): Color {
    const bits = bitsFor(span);
    for (const ids of columns) raise(bits, ids);
    return new Color(bits);
  }

  get size(): number {
    return this.values.length;
  }

  get bytes(): number {
    return this.bits.byteLength + this.ranks.byteLength + this.values.byteLength;
  }

  has(id: number): boolean {
    return ((this.bits[id >> 5]! >> id) & 1) === 1;
  }

  value(position: number): number {
    return this.values[position]!;
  }

  /** The position of the first member that is at least `id`, or `size`. */
  seek(id: number): number {
    return this.ranks[id >> 5]! + countOnes(this.bits[id >> 5]! & ~(-1 << id));
  }

  /** How many members are at least `low` and below `high`. */
  between(low: number, high: number): number {
    return low < high ? this.seek(high) - this.seek(low) : 0;
  }
}

/** Adds up the bits in pairs, then in fours, then in bytes. */
function countOnes(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function raise(bits: Int32Array, ids: Int32Array): void {
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i]!;
    bits[id >> 5]! |= 1 << id;
  }
}

/** Fills `ranks`, and returns the number of members. */
function rank(bits: Int32Array, ranks: Int32Array): number {
  let size = 0;
  for (let word = 0; word < bits.length; word++) {
    ranks[word] = size;
    size += countOnes(bits[word]!);
  }
  return size;
}

function listMembers(bits: Int32Array, members: Int32Array): void {
  for (let word = 0, size = 0; word < bits.length; word++) {
    for (let rest = bits[word]!; rest !== 0; rest &= rest - 1) {
      members[size++] = 32 * word + 31 - Math.clz32(rest & -rest);
    }
  }
}
