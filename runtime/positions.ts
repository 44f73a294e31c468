import type { Ranker } from "./enumerator.js";

/** Probes that guess by proportion, as answers are mostly spread evenly, before bisection begins. */
const GUESSES = 6;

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
      // The id is in [low, high), and `before` and `through` count the answers below those two.
      let low = 0;
      let high = this.spans[level]!;
      let before = 0n;
      let through = count;
      for (let probe = 0; high - low > 1; probe++) {
        const guess = (Number(position - before) + 0.5) / Number(through - before);
        const share = probe < GUESSES && Number.isFinite(guess) ? guess : 0.5;
        const id = low + Math.min(high - low - 1, Math.max(1, Math.floor(share * (high - low))));
        const below = this.below(level, id, ids);
        if (below <= position) [low, before] = [id, below];
        else [high, through] = [id, below];
      }
      ids.push(low);
      position -= before;
      count = through - before;
    }
    return ids;
  }

  private below(level: number, limit: number, prefix: readonly number[]): bigint {
    let total = 0n;
    for (const rankers of this.parts) total += rankers[level]!(limit, ...prefix);
    return total;
  }
}
