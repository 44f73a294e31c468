import { lowerBound } from "./radix.js";
import type { SkipTable } from "./skip-table.js";

/** A run ends here at the latest, so that finding its end takes at most eight steps. */
const LONGEST_RUN = 256;

const NO_ID = 0x3fffffff;

/** `select` is for jumps that depend on a key. It is told the key before a row is opened. */
export type Skips = Pick<SkipTable, "candidates" | "killers" | "jump"> &
  Readonly<{ select?: (key: number) => void }>;

/**
 * Walks the candidates that no killer kills, a run at a time. The caller's loop from `start` to
 * `stop` needs no probe, and each `nextRun` takes constant time.
 */
export class Survivors {
  /** The current run's first position. */
  start = 0;
  /** The position after its last. */
  stop = 0;
  private end = 0;
  /** The least killed id that is not behind the cursor. */
  private killed = 0;
  private readonly table: Skips;
  private readonly rows: Int32Array;
  /** In each killer's row, the position of the last id that was looked at. */
  private readonly positions: Int32Array;

  constructor(table: Skips) {
    this.table = table;
    this.rows = new Int32Array(table.killers.length);
    this.positions = new Int32Array(table.killers.length);
  }

  /** Starts on the positions [start, end) of one row of candidates, with a row of each killer. */
  open(start: number, end: number, ...killerRows: number[]): void {
    this.openAll(start, end, killerRows);
  }

  openAll(start: number, end: number, killerRows: readonly number[]): void {
    this.start = this.stop = start;
    this.end = end;
    this.killed = -1;
    for (let killer = 0; killer < this.rows.length; killer++) {
      this.rows[killer] = killerRows[killer]!;
      this.positions[killer] = this.table.killers[killer]!.start(killerRows[killer]!);
    }
  }

  nextRun(): boolean {
    const { table, end } = this;
    const { candidates } = table;
    for (let at = this.stop; at < end; at = table.jump(at + 1, this.rows)) {
      const id = candidates[at]!;
      if (id > this.killed) this.killed = this.firstKilledFrom(id);
      if (id === this.killed) continue;
      // Ids are distinct, so at most `killed - id` of them come before the killed one.
      const limit = Math.min(end, at + Math.min(LONGEST_RUN, this.killed - id));
      const isClear = candidates[limit - 1]! < this.killed;
      this.start = at;
      this.stop = isClear ? limit : lowerBound(candidates, at + 1, limit, this.killed);
      return true;
    }
    this.start = this.stop = end;
    return false;
  }

  private firstKilledFrom(id: number): number {
    let first = NO_ID;
    for (let killer = 0; killer < this.rows.length; killer++) {
      const trie = this.table.killers[killer]!;
      const row = this.rows[killer]!;
      const { values } = trie;
      const end = trie.end(row);
      let at = this.positions[killer]!;
      // One step is mostly enough. A position that is further behind catches up by a search.
      if (at < end && values[at]! < id && ++at < end && values[at]! < id) at = trie.seek(row, id);
      this.positions[killer] = at;
      if (at < end && values[at]! < first) first = values[at]!;
    }
    return first;
  }
}
