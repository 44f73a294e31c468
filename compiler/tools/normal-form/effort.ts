/** The two ways in which the construction stops short. */
import type * as checked from "../../facade.js";
import { Budget } from "../../decompose/index.js";

/** Subformulas handled in all. Work is counted, not timed, so every machine gives the same result. */
const MOST_STEPS = 500_000;

/** A step of the middle end's folding costs about as much as this many of ours. */
const STEPS_PER_FOLD = 4;

export class TooLarge extends Error {
  /** The innermost quantifier that was being removed. */
  origin: checked.Formula | undefined;
}

/** An order comparison between elements that may be any distance apart. */
export class NotLocal extends Error {
  readonly origin: checked.Formula | undefined;

  constructor(origin: checked.Formula | undefined) {
    super();
    this.origin = origin;
  }
}

/** A budget that also counts the work outside attempts. */
export class Effort extends Budget {
  private steps = 0;

  constructor() {
    super(Infinity);
  }

  override spend(work: number): void {
    this.step(work * STEPS_PER_FOLD);
    super.spend(work);
  }

  step(count: number): void {
    this.steps += count;
    if (this.steps > MOST_STEPS) throw new TooLarge(`takes more than ${MOST_STEPS} steps to build`);
  }
}
