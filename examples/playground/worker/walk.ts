import type { Cell, Frame, Strip } from "./frame.js";
import type { OpenRow, Span } from "./observe.js";

/** The most candidates that a frame shows. */
const STRIP = 160;

/** A cursor's way along one row of candidates. */
export class Walk {
  private readonly row: OpenRow;
  /** The next candidate that the loop has not had. */
  private position: number;
  /** The killed candidates passed since the last frame. */
  private passed: Span;
  private jumps: Span[] = [];

  /** A merged case opens its row again for each value, further on, so `earlier` may be the same row. */
  constructor(row: OpenRow, earlier?: Walk) {
    const isSameRow =
      earlier !== undefined && earlier.row.end === row.end && earlier.row.start <= row.start;
    this.row = isSameRow ? { ...row, start: earlier.row.start } : row;
    this.position = row.start;
    this.passed = { start: row.start, end: row.start };
  }

  pass(killed: Span, jumps: readonly Span[]): void {
    this.passed = killed;
    this.jumps = [...jumps];
    this.position = killed.end;
  }

  /** Moves on to the candidate with this id, or with none to the row's end, and shows the way there. */
  reach(
    id: number | undefined,
    elementOf: (id: number) => number,
  ): Pick<Frame, "strip" | "probed" | "jumped"> {
    const current = id === undefined ? this.row.end : this.row.ids.indexOf(id, this.position);
    const jumped = this.jumps.reduce((sum, { start, end }) => sum + end - start, 0);
    const probed = this.passed.end - this.passed.start - jumped;
    const strip = this.stripAround(current, elementOf);
    this.pass({ start: current + 1, end: current + 1 }, []);
    return { strip, probed, jumped };
  }

  private stripAround(current: number, elementOf: (id: number) => number): Strip {
    const { ids, start, end, isKilled } = this.row;
    const from = Math.max(start, Math.min(current - (STRIP * 3) / 4, end - STRIP));
    const to = Math.min(end, from + STRIP);
    const stateAt = (at: number): Cell["state"] => {
      const holds = (span: Span): boolean => span.start <= at && at < span.end;
      if (at === current) return "current";
      if (holds(this.passed)) return this.jumps.some(holds) ? "jumped" : "probed";
      return isKilled(ids[at]!) ? "killed" : "alive";
    };
    const cells = Array.from(ids.subarray(from, to), (id, at) => ({
      element: elementOf(id),
      state: stateAt(from + at),
    }));
    return { cells, before: from - start, after: end - to };
  }
}
