import { IntList } from "../../../../runtime/int-list.js";
import { LoadError, plural } from "../load-error.js";
import type { Job } from "../options.js";
import { selectColumns } from "../select-columns.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { BATCH, SpanWriter } from "../values/spans.js";
import { mayHaveLostDigits, pushJson } from "./cells.js";
import { parseExactly, parseQuickly } from "./syntax.js";

/** A relation written as `{ "columns": [...] }`, whose arrays arrive one after another. */
export class JsonColumns {
  readonly #job: Job;
  readonly #positions: readonly number[];
  readonly #builder: RelationBuilder;
  /** For each of the relation's columns: its codes so far, and the cells that wait for theirs. */
  readonly #lanes: readonly Readonly<{ codes: IntList; cells: SpanWriter }>[];

  constructor(job: Job) {
    const selection = selectColumns(job, { width: job.target.columns.length });
    this.#job = job;
    this.#positions = selection.positions;
    this.#builder = new RelationBuilder(job, selection);
    this.#lanes = selection.positions.map(() => ({
      codes: new IntList(),
      cells: new SpanWriter(),
    }));
  }

  add(position: number, text: string, line: number): void {
    const { file, target } = this.#job;
    this.#lanes.forEach(({ cells }, column) => {
      if (this.#positions[column] !== position) return;
      const json = parseQuickly(text);
      const isExact =
        json !== undefined && !mayHaveLostDigits(json, text, target.columns[column]!.type);
      pushJson(cells, isExact ? json : parseExactly(text, file, (offset) => line + offset));
      if (cells.length === BATCH) this.#encode(column);
    });
  }

  /** `outline` is the value of `"columns"`, less the items of its arrays. */
  finish(outline: readonly unknown[]): LoadedRelation {
    const { file, target } = this.#job;
    const fail = (problem: string): LoadError =>
      new LoadError({ file }, `the columns of ${target.name} ${problem}`);
    if (outline.length !== this.#lanes.length || !outline.every(Array.isArray)) {
      throw fail(`must be ${plural(this.#lanes.length, "array")}`);
    }
    this.#lanes.forEach((_, column) => this.#encode(column));
    const columns = this.#lanes.map(({ codes }) => codes.finish());
    const length = columns[0]?.length ?? 0;
    if (columns.some((codes) => codes.length !== length)) throw fail("differ in length");
    this.#builder.addCodes(columns, length, (row) => ({ row: row + 1 }));
    return this.#builder.finish();
  }

  #encode(column: number): void {
    const { codes, cells } = this.#lanes[column]!;
    const first = codes.extend(cells.length);
    this.#builder.encode(column, cells, codes.items.subarray(first), (row) => ({
      row: first + row + 1,
    }));
    cells.clear();
  }
}
