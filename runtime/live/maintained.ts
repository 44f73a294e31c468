import type { Derived, LiveStore } from "./store.js";
import { TupleSet, type Tuple } from "./tuple-set.js";

/** Keys whose rows are read ahead at a time. */
const AHEAD = 64;

/**
 * The one rule that keeps every table. While the tables that it reads change, their reaches mark its
 * keys. When its turn comes, it computes the rows of those keys again.
 */
export abstract class Maintained implements Derived {
  abstract readonly relations: Derived["relations"];
  protected readonly store: LiveStore;
  private readonly formula: string;
  private readonly reached: TupleSet;
  private readonly key: number[];
  private isAllReached = false;
  /** How many rows it may have, given the other tables. */
  private room = 0;

  constructor(store: LiveStore, formula: string, width: number) {
    this.store = store;
    this.formula = formula;
    this.reached = new TupleSet(width);
    this.key = new Array<number>(width).fill(0);
  }

  /** Marks a key whose row may have changed. */
  revise(...key: number[]): void {
    this.reached.add(key);
    if (this.reached.size > this.store.maxReached) this.store.overflow(this.formula);
  }

  /** Marks every key. A module that needs this has a warning. */
  reviseAll(): void {
    this.isAllReached = true;
  }

  refresh(): void {
    const { reached, key, store } = this;
    if (this.isAllReached) this.eachKey((each) => this.revise(...each));
    this.isAllReached = false;
    if (reached.size === 0) return;
    // Rows may come before others go, so only the end counts against a small `maxEntries`.
    this.room = store.maxReached;
    for (let entry = 0; entry < reached.size; entry++) {
      if (entry % AHEAD === 0)
        this.readAhead?.(reached, entry, Math.min(entry + AHEAD, reached.size));
      reached.read(entry, key);
      this.compute(key);
    }
    reached.clear();
    if (store.entries > store.maxEntries) store.overflow(this.formula);
  }

  cancel(): void {
    this.reached.clear();
    this.isAllReached = false;
  }

  /** Computes all rows. Only then does the store know the table, so a failure leaves no trace. */
  protected start(fill = (): void => this.eachKey((key) => this.compute(key))): void {
    const { store } = this;
    store.report(this.relations[0]!.name);
    this.room = store.maxEntries - store.entries;
    fill();
    this.checkRoom();
    store.derived.push(this);
  }

  /** Called as rows are added. */
  protected checkRoom(): void {
    let size = 0;
    for (const relation of this.relations) size += relation.size;
    if (size > this.room) this.store.overflow(this.formula);
  }

  /** Hears of the entries that are about to be computed. */
  protected readAhead?(keys: TupleSet, start: number, end: number): void;
  /** Visits each key that has a row, or should have one. */
  protected abstract eachKey(visit: (key: Tuple) => void): void;
  protected abstract compute(key: Tuple): void;
}
