import { LoadError, plural } from "../load-error.js";
import type { Job } from "../options.js";
import { selectColumns } from "../select-columns.js";
import { CodeList } from "../values/code-list.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { hasLooseNumber, mayHaveLostDigits, pushJson } from "./cells.js";
import { parseExactly, parseQuickly } from "./syntax.js";

const locate = (row: number): { row: number } => ({ row: row + 1 });

/** A relation written as `{ "columns": [...] }`, whose arrays arrive one after another. */
export class JsonColumns {
  readonly #job: Job;
  readonly #positions: readonly number[];
  readonly #builder: RelationBuilder;
  readonly #lanes: readonly CodeList[];

  constructor(job: Job) {
    const selection = selectColumns(job, { width: job.target.columns.length });
    this.#job = job;
    this.#positions = selection.positions;
    this.#builder = new RelationBuilder(job, selection);
    this.#lanes = selection.positions.map(
      (_, column) => new CodeList(this.#builder, column, locate),
    );
  }

  add(position: number, text: string, line: number): void {
    const { file, target } = this.#job;
    this.#lanes.forEach((lane, column) => {
      if (this.#positions[column] !== position) return;
      const json = parseQuickly(text);
      const isExact =
        json !== undefined &&
        !mayHaveLostDigits(json, target.columns[column]!.type, () => hasLooseNumber(text));
      pushJson(lane.cells, isExact ? json : parseExactly(text, file, (offset) => line + offset));
      lane.endCell();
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
    const columns = this.#lanes.map((lane) => lane.finish());
    const length = columns[0]?.length ?? 0;
    if (columns.some((codes) => codes.length !== length)) throw fail("differ in length");
    this.#builder.addCodes(columns, length, locate);
    return this.#builder.finish();
  }
}
