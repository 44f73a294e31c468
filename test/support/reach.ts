import { RadixTries } from "../../runtime/radix.js";
import { SkipTable } from "../../runtime/skip-table.js";

/** Counts the runs that really use the runtime's structures for long rows. */
export class Reach {
  /** Runs in which a skip table jumped over killed candidates. */
  skipTables = 0;
  /** Those in which it had two or more killers. */
  severalKillers = 0;
  /** Runs in which a radix trie moved a search past the start of a row. */
  radixTries = 0;

  /** Only one run may be under way at a time. */
  async watch(run: () => Promise<unknown>): Promise<void> {
    let killers = 0;
    let narrowed = false;
    const { jump } = SkipTable.prototype;
    const { narrow } = RadixTries.prototype;
    SkipTable.prototype.jump = function (position, rows) {
      const landing = jump.call(this, position, rows);
      if (landing > position) killers = Math.max(killers, rows.length);
      return landing;
    };
    RadixTries.prototype.narrow = function (start, id) {
      const near = narrow.call(this, start, id);
      narrowed ||= near > start;
      return near;
    };
    try {
      await run();
    } finally {
      SkipTable.prototype.jump = jump;
      RadixTries.prototype.narrow = narrow;
    }
    if (killers > 0) this.skipTables++;
    if (killers > 1) this.severalKillers++;
    if (narrowed) this.radixTries++;
  }
}
