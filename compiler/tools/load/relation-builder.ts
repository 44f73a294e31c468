import type { Value } from "../../../runtime/index.js";
import { typeCell, type Cell, type Typing } from "./cells.js";
import { ColumnBuffer, type Column } from "./column-buffer.js";
import { ColumnReview } from "./column-review.js";
import { DecimalMarks } from "./decimal-marks.js";
import { describePlace, LoadError, plural, type Place } from "./load-error.js";
import type { Job } from "./options.js";

export type LoadedRelation = Readonly<{ columns: readonly Column[]; rows: number }>;

/** Where the used columns are among a row's cells, and what the file calls each cell. */
export type Selection = Readonly<{
  positions: readonly number[];
  header?: readonly (string | null)[] | undefined;
}>;

type Lane = Readonly<{
  position: number;
  typing: Typing;
  review: ColumnReview;
  buffer: ColumnBuffer;
}>;

const rowsPerReport = 1 << 16;

/** Types and stores rows. Every format goes through here, so all have the same rules. */
export class RelationBuilder {
  readonly #job: Job;
  readonly #header: Selection["header"];
  readonly #lanes: readonly Lane[];
  readonly #nulls: ReadonlySet<string> | undefined;
  readonly #values: Value[] = [];
  readonly #marks = new DecimalMarks(() => this.#place());
  // The cell being read.
  #position = 0;
  #line: number | undefined;
  #row: number | undefined;

  #rows = 0;
  #dropped = 0;
  #firstDropped: Place | undefined;

  constructor(job: Job, { positions, header }: Selection) {
    const { decimal, nulls } = job.options;
    this.#job = job;
    this.#header = header;
    this.#nulls = nulls?.length ? new Set(nulls) : undefined;
    this.#lanes = job.target.columns.map(({ type }, column) => {
      const position = positions[column] ?? column;
      const review = new ColumnReview(() => this.#place());
      const typing = { type, decimal, marks: this.#marks };
      return { position, typing, review, buffer: new ColumnBuffer() };
    });
  }

  add(cells: readonly (Cell | null)[], line: number | undefined, row?: number): void {
    this.#line = line;
    this.#row = row;
    const values = this.#values;
    let column = 0;
    for (const lane of this.#lanes) {
      this.#position = lane.position;
      const value = this.#read(cells[lane.position] ?? null, lane);
      if (value === null) return this.#incomplete();
      values[column++] = value;
    }
    column = 0;
    for (const { buffer } of this.#lanes) buffer.push(values[column++]!);
    if (++this.#rows % rowsPerReport === 0) this.#job.progress(this.#rows);
  }

  finish(hasSemicolons = false): LoadedRelation {
    const { warn, progress, target } = this.#job;
    this.#marks.conclude(warn, hasSemicolons);
    for (const { review } of this.#lanes) review.conclude(warn);
    if (this.#firstDropped) {
      const skipped = plural(this.#dropped, "incomplete row");
      warn(`skipped ${skipped} of ${target.name}, from ${describePlace(this.#firstDropped)}`);
    }
    progress(this.#rows);
    return { columns: this.#lanes.map(({ buffer }) => buffer.finish()), rows: this.#rows };
  }

  #read(cell: Cell | null, lane: Lane): Value | null {
    if (cell === null || this.#nulls?.has(typeof cell === "string" ? cell : cell.text)) return null;
    const value = typeCell(cell, lane.typing);
    if (value === null) return null;
    if (typeof value === "object") {
      const { name, columns } = this.#job.target;
      const sort = columns[this.#lanes.indexOf(lane)]?.sort;
      throw new LoadError(this.#place(), `${value.problem} (sort ${sort} of ${name})`);
    }
    if (typeof cell === "string") lane.review.see(value);
    return value;
  }

  #incomplete(): void {
    const { options, target } = this.#job;
    if (!options.skipIncomplete) {
      throw new LoadError(
        this.#place(),
        `the cell is empty or null, and ${target.name} needs a value; --skip-incomplete drops such rows`,
      );
    }
    this.#dropped++;
    this.#firstDropped ??= this.#place();
  }

  #place(): Place {
    const position = this.#position;
    const label = this.#header?.[position] ?? undefined;
    return { file: this.#job.file, line: this.#line, row: this.#row, column: position + 1, label };
  }
}
