import { PER_ATTEMPT } from "../budgets.js";

class OverBudget extends Error {}

/** The case splits can blow up, so each runs as an attempt that may be given up. */
export class Budget {
  private remaining: number;
  /** What the running attempt may still spend. Work outside attempts is polynomial, and free. */
  private allowance = Infinity;

  constructor(total: number) {
    this.remaining = total;
  }

  /** What `work` returns, or undefined if it went over. */
  attempt<T>(work: () => T): T | undefined {
    const outer = this.allowance;
    const granted = (this.allowance = Math.min(outer, this.remaining, PER_ATTEMPT));
    try {
      return work();
    } catch (error) {
      if (error instanceof OverBudget) return undefined;
      throw error;
    } finally {
      const spent = granted - Math.max(this.allowance, 0);
      if (outer === Infinity) this.remaining -= spent;
      this.allowance = outer - spent;
    }
  }

  spend(work: number): void {
    this.require((this.allowance -= work) >= 0);
  }

  /** Gives up the running attempt unless the condition holds. */
  require(condition: boolean): void {
    if (!condition) throw new OverBudget();
  }
}
