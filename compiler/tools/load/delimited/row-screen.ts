import { LoadError, plural } from "../load-error.js";
import type { Job } from "../options.js";
import { looksNumeric } from "../values/numerals.js";
import type { Layout } from "./guess-header.js";
import type { Cells } from "./records.js";
import { isComment, numericColumns, sameCells } from "./shape.js";

type Grid = Readonly<{
  width: number;
  separator: string;
  positions: readonly number[];
  hint: string;
}>;

/** Keeps out lines that are not data, and refuses rows whose cells may have slipped. */
export class RowScreen {
  readonly #job: Job;
  readonly #header: Cells | undefined;
  readonly #grid: Grid;
  /** Among numbers, a comment or a second header cannot be data. Among text it can. */
  readonly #skipsComments: boolean;
  readonly #skipsHeaders: boolean;
  readonly #noted = new Set<string>();

  constructor(job: Job, { header, body }: Layout, grid: Grid) {
    const numeric = numericColumns(
      body.filter(({ cells }) => !sameCells(cells, header?.cells ?? [])),
    );
    this.#job = job;
    this.#header = header?.cells;
    this.#grid = grid;
    this.#skipsComments = job.options.comments !== false && numeric.includes(0);
    this.#skipsHeaders = numeric.length > 0;
  }

  admits(cells: Cells, line: number, span: number): boolean {
    const first = cells[0]?.charCodeAt(0);
    if ((first === 0x23 || first === 0x25) && isComment(cells)) {
      if (this.#skipsComments) return false;
      if (this.#job.options.comments !== false) {
        this.#noteOnce(
          line,
          "read this as data, though it looks like a comment; see --no-comments",
        );
      }
    }
    if (this.#header && sameCells(cells, this.#header)) {
      const verb = this.#skipsHeaders ? "skipped" : "read as data";
      this.#noteOnce(line, `${verb} a row that repeats the header`);
      if (this.#skipsHeaders) return false;
    }
    if (span > 1 && this.#grid.separator === "\t" && cells.some((cell) => cell?.includes("\t"))) {
      this.#noteOnce(
        line,
        "quotes join several lines here; if they are only text, pass --no-quotes",
      );
    }
    if (cells.length !== this.#grid.width) this.#checkWidth(cells, line);
    return true;
  }

  #checkWidth(cells: Cells, line: number): void {
    const { width, separator, positions, hint } = this.#grid;
    if (width === 0 || cells.slice(width).every((cell) => cell === null)) {
      // Between spaces an empty cell leaves no trace, and the cells after it move left.
      const mayHaveSlipped = separator === " " && this.#header && cells.length < width;
      if (!mayHaveSlipped || positions.some((at) => at >= cells.length)) return;
    } else if (
      separator === " " &&
      !this.#header &&
      positions.every((at) => looksNumeric(cells[at]))
    ) {
      // Edge lists often give a weight or a label for some edges only.
      return this.#noteOnce(line, `ignored the cells left over after column ${width}${hint}`);
    }
    const others = this.#header ? "the header has" : "the other rows have";
    throw new LoadError(
      { file: this.#job.file, line },
      `this row has ${plural(cells.length, "cell")}, but ${others} ${width}; put quotes around a cell that holds the separator, or pass --separator${hint}`,
    );
  }

  #noteOnce(line: number, message: string): void {
    if (!this.#noted.has(message)) this.#job.warn(`${this.#job.file}:${line}: ${message}`);
    this.#noted.add(message);
  }
}
