/** CSV, TSV, Soufflé facts and edge lists: one row on each line, and a separator between cells. */
import { guessHeader, type Layout } from "./guess-header.js";
import { guessSeparator } from "./guess-separator.js";
import { LoadError, plural } from "./load-error.js";
import { looksNumeric } from "./numerals.js";
import type { Format, Job } from "./options.js";
import { readPreamble } from "./preamble.js";
import { RecordReader, type Cells } from "./records.js";
import { RelationBuilder, type LoadedRelation } from "./relation-builder.js";
import { selectColumns } from "./select-columns.js";
import { commonWidth, isComment, numericColumns, sameCells } from "./shape.js";

export async function readDelimited(
  job: Job,
  text: AsyncIterable<string>,
  format: Format | undefined,
): Promise<LoadedRelation> {
  const { file, options, target } = job;
  const preamble = await readPreamble(text, options);
  const quotes = options.quotes ?? format !== "facts";
  const separator =
    options.separator ??
    preamble.declaredSeparator ??
    guessSeparator(job, preamble, { format, quotes });
  const dialect = { separator, quotes };
  const layout = guessHeader(job, preamble, dialect);
  const { header, body, firstLine } = layout;

  const width = header?.cells.length ?? commonWidth(body.filter(({ cells }) => !isComment(cells)));
  const line = header?.line ?? body[0]?.line;
  const selection =
    line === undefined || width === 0
      ? { positions: target.columns.map((_, at) => at) }
      : selectColumns(job, { width, header: header?.cells, line });
  const builder = new RelationBuilder(job, selection);
  const screen = new RowScreen(job, layout, { width, separator, positions: selection.positions });
  const reader = new RecordReader({ file, line: preamble.line }, dialect, (cells, line, span) => {
    if (line >= firstLine && screen.admits(cells, line, span)) builder.add(cells, line);
  });
  for await (const block of preamble.blocks) reader.write(block);
  reader.end();

  const relation = builder.finish(separator === ";");
  if (separator === " ") noteSizeLine(job, layout, relation.rows);
  return relation;
}

type Grid = Readonly<{ width: number; separator: string; positions: readonly number[] }>;

/** Keeps out lines that are not data, and refuses rows whose cells may have slipped. */
class RowScreen {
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
    const { width, separator, positions } = this.#grid;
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
      return this.#noteOnce(line, `ignored the cells left over after column ${width}`);
    }
    const others = this.#header ? "the header has" : "the other rows have";
    throw new LoadError(
      { file: this.#job.file, line },
      `this row has ${plural(cells.length, "cell")}, but ${others} ${width}; put quotes around a cell that holds the separator, or pass --separator`,
    );
  }

  #noteOnce(line: number, message: string): void {
    if (!this.#noted.has(message)) this.#job.warn(`${this.#job.file}:${line}: ${message}`);
    this.#noted.add(message);
  }
}

/** Below this many rows, a first row that ends in the number of the others is mere chance. */
const fewestRowsUnderSizeLine = 5;

/** Many graph files open with the numbers of nodes and edges, which read as one more edge. */
function noteSizeLine({ file, options, warn }: Job, { header, body }: Layout, rows: number): void {
  const [first, ...rest] = body;
  if (header || !first || options.header === false || rows <= fewestRowsUnderSizeLine) return;
  const nodes = Math.max(...first.cells.slice(0, -1).map(Number));
  const fitsNodes = rest.every(({ cells }) => Number(cells[0]) <= nodes);
  if (fitsNodes && Number(first.cells.at(-1)) === rows - 1) {
    warn(
      `${file}:${first.line}: read this as data, though it may give the graph's size; if so, pass --skip-lines ${first.line}`,
    );
  }
}
