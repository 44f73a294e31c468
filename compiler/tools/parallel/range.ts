import type { Index, Value } from "../../../runtime/index.js";

/** The positions from `start` up to, but not including, `end`. */
export type Range = Readonly<{ start: bigint; end: bigint }>;

/** One of so many equal parts. `number` counts from 1. */
export type Shard = Readonly<{ number: number; of: number }>;

/** The shards' lengths differ by at most one. */
export function shardOf({ start, end }: Range, { number, of }: Shard): Range {
  const border = (before: number): bigint => start + ((end - start) * BigInt(before)) / BigInt(of);
  return { start: border(number - 1), end: border(number) };
}

export function answersIn(index: Index<Value[]>, { start, end }: Range): Iterable<Value[]> {
  return take(index.slice(start), end - start);
}

/** Not a generator, whose steps would cost as much as the listing's own. */
export function take<T>(items: Iterable<T>, limit: bigint): Iterable<T> {
  return {
    [Symbol.iterator]() {
      const iterator = items[Symbol.iterator]();
      let left = Number(limit);
      return { next: () => (left-- > 0 ? iterator.next() : { done: true, value: undefined }) };
    },
  };
}

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
