import type { Ranker } from "./enumerator.js";

/** Probes that follow a secant, as answers are mostly spread smoothly, before bisection begins. */
const GUESSES = 10;

/** An id, and the number of answers that go on with a smaller one. */
type Point = Readonly<{ id: number; below: bigint }>;

/** Converts between the answers of one case and their positions. Ids are in the loops' order. */
export class Ladder {
  private readonly spans: readonly number[];
  private readonly parts: readonly (readonly Ranker[])[];

  /** A merged case has several `parts`, whose counts add. */
  constructor(spans: readonly number[], parts: readonly (readonly Ranker[])[]) {
    this.spans = spans;
    this.parts = parts;
  }

  /** How many answers begin with `prefix`, given that one does. */
  count(prefix: readonly number[]): bigint {
    const level = prefix.length;
    return level === this.spans.length ? 1n : this.below(level, this.spans[level]!, prefix);
  }

  /** The position of an answer among those that share its first `fixed` ids. */
  rank(ids: readonly number[], fixed: number): bigint {
    let position = 0n;
    for (let level = fixed; level < ids.length; level++) {
      position += this.below(level, ids[level]!, ids);
    }
    return position;
  }

  /** The answer at `position` among the `count` that begin with `prefix`. */
  select(prefix: readonly number[], position: bigint, count: bigint): number[] {
    const ids = [...prefix];
    for (let level = prefix.length; level < this.spans.length; level++) {
      let low: Point = { id: 0, below: 0n };
      let high: Point = { id: this.spans[level]!, below: count };
      let [older, newer] = [high, low];
      for (let probe = 0; high.id - low.id > 1; probe++) {
        const slope = Number(newer.below - older.below) / (newer.id - older.id);
        const guess = Math.floor(newer.id + (Number(position - newer.below) + 0.5) / slope);
        const isPlausible = probe < GUESSES && guess >= low.id && guess <= high.id;
        const id = isPlausible
          ? Math.min(high.id - 1, Math.max(low.id + 1, guess))
          : (low.id + high.id) >>> 1;
        older = newer;
        newer = { id, below: this.below(level, id, ids) };
        if (newer.below <= position) low = newer;
        else high = newer;
      }
      ids.push(low.id);
      position -= low.below;
      count = high.below - low.below;
    }
    return ids;
  }

  private below(level: number, limit: number, prefix: readonly number[]): bigint {
    let total = 0n;
    for (const rankers of this.parts) total += rankers[level]!(limit, ...prefix);
    return total;
  }
}
