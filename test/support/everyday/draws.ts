import { generator } from "../generator.js";
import type { Value } from "../scenario.js";

/** Draws one of a sort's elements, which are numbered from 0. */
export type Draw = () => number;

/** Seeded draws for generated data. They use only exact arithmetic, so every engine gets the same. */
export class Draws {
  readonly below: (bound: number) => number;
  readonly #scale: number;

  constructor(seed: number, scale: number) {
    this.below = generator(seed);
    this.#scale = scale;
  }

  /** The size of a sort that grows with the data. */
  many(full: number): number {
    return Math.max(12, Math.round(full * this.#scale));
  }

  /** The size of a sort of hubs. It shrinks more slowly, so that small data has several. */
  few(full: number): number {
    return Math.max(4, Math.round(full * Math.sqrt(this.#scale)));
  }

  /** Zipf's law: the k-th most common element has weight 1/(k + flatness). Ids tell nothing of k. */
  zipf(size: number, flatness = 0): Draw {
    const ids = new Int32Array(size);
    const totals = new Float64Array(size);
    for (let rank = 0; rank < size; rank++) {
      const other = this.below(rank + 1);
      ids[rank] = ids[other]!;
      ids[other] = rank;
      totals[rank] = (totals[rank - 1] ?? 0) + 1 / (rank + 1 + flatness * this.#scale);
    }
    return () => {
      const target = (this.below(2 ** 30) / 2 ** 30) * totals[size - 1]!;
      let [low, high] = [0, size - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (totals[middle]! > target) high = middle;
        else low = middle + 1;
      }
      return ids[low]!;
    };
  }

  /** From one to `most` values, all different. */
  some<T extends Value>(most: number, draw: () => T): T[] {
    return [...new Set(Array.from({ length: 1 + this.below(most) }, draw))];
  }

  /** Pairs each element below `size` with some values. */
  links(size: number, most: number, draw: () => Value): Value[][] {
    return rows(size, (id) => this.some(most, draw).map((value) => [id, value])).flat();
  }
}

export const rows = <Row>(size: number, row: (id: number) => Row): Row[] =>
  Array.from({ length: size }, (_, id) => row(id));
