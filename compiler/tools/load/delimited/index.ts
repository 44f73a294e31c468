/** CSV, TSV, Soufflé facts and edge lists: one row on each line, and a separator between cells. */
import { cutAhead, inBlocks } from "../cut-ahead.js";
import { nextLine } from "../lines.js";
import { quote } from "../load-error.js";
import type { Format, Job } from "../options.js";
import { noteEmptyFile, readPreamble, type Preamble } from "../preamble.js";
import { holdsNames, selectColumns, wantedNames } from "../select-columns.js";
import { holdsText } from "../values/cells.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { guessHeader, type Layout } from "./guess-header.js";
import { guessSeparator } from "./guess-separator.js";
import { RecordReader, sampleRows, type Cells, type Dialect } from "./records.js";
import { RowScreen } from "./row-screen.js";
import { blockScanner, Scanner, type Scan } from "./scanner.js";
import { commonWidth, isComment } from "./shape.js";

export async function readDelimited(
  given: Job,
  text: AsyncIterable<Buffer>,
  format: Format | undefined,
): Promise<LoadedRelation> {
  const isFacts = format === "facts";
  const job = isFacts ? withSouffleRules(given) : given;
  const { file, options, target } = job;
  const preamble = await readPreamble(text, options);
  const quotes = options.quotes ?? true;
  const separator =
    options.separator ??
    preamble.declaredSeparator ??
    guessSeparator(job, preamble, { format, quotes });
  const dialect = { separator, quotes, verbatim: isFacts && separator === "\t" && !quotes };
  if (isFacts && given.options.header === undefined) noteNamesInFacts(job, preamble, dialect);
  const layout = guessHeader(job, preamble, dialect);
  const { header, body, firstLine } = layout;

  const rows = options.comments === false ? body : body.filter(({ cells }) => !isComment(cells));
  const width = header?.cells.length ?? commonWidth(rows);
  const line = header?.line ?? body[0]?.line;
  const isUneven = rows.some(({ cells }) => cells.length !== width);
  const mayBeLists = (separator === " " || isUneven) && !header && target.columns.length === 2;
  const hint = mayBeLists ? adjacencyHint : "";
  const selection =
    line === undefined || width === 0
      ? { positions: target.columns.map((_, at) => at) }
      : selectColumns(job, { width, header: header?.cells, line, hint });
  const { positions } = selection;
  const sample = body.flatMap(({ cells }) => cells.filter((cell) => cell !== null));
  const builder = new RelationBuilder(job, selection, { separator, sample });
  const screen = new RowScreen(job, layout, { width, separator, positions, hint });
  const reader = new RecordReader({ file, line: preamble.line }, dialect, (cells, line, span) => {
    const isBlank = dialect.verbatim && width > 1 && cells.length === 1 && !cells[0]?.trim();
    if (line < firstLine || isBlank || !screen.admits(cells, line, span)) return;
    builder.add(dialect.verbatim ? withEmptySymbols(job, cells, positions) : cells, line);
  });
  const grid = { width, positions, headerStart: header && (header.cells[0] ?? "") };
  const scanner = Scanner.suits(dialect, grid) ? new Scanner(dialect, grid) : undefined;
  const readers = { reader, scanner, builder, firstLine };
  if (scanner) {
    const scans = cutAhead(preamble.blocks, {
      ...inBlocks,
      recipe: { format: "delimited", dialect, grid },
      open: () => blockScanner(dialect, grid),
      snapshots: () => builder.snapshots(),
      threads: options.threads,
    });
    for await (const [block, scan] of scans) readBlock(block, scan, readers);
  } else for await (const block of preamble.blocks) readBlock(block, undefined, readers);
  reader.end();

  const relation = builder.finish();
  if (separator === " ") noteSizeLine(job, layout, relation.rows);
  // Soufflé writes an empty file for an empty relation.
  if (relation.rows === 0 && line === undefined && !isFacts) noteEmptyFile(job);
  return relation;
}

const adjacencyHint =
  "; if each line lists a node and then its neighbors, pass --input-format adjacency";

type Readers = Readonly<{
  reader: RecordReader;
  scanner: Scanner | undefined;
  builder: RelationBuilder;
  /** The first line that may be data. */
  firstLine: number;
}>;

/** A batch of fewer rows does not repay the cost of changing between the two readers. */
const fewestPlainRows = 32;

/**
 * Plain rows go to the scanner. The others go to the reader, in longer runs the more there are.
 * `ahead` is a scan from the block's start, which is of use unless a record was open there.
 */
function readBlock(block: Buffer, ahead: Scan | undefined, readers: Readers): void {
  const { reader, scanner, builder, firstLine } = readers;
  let stride = 0;
  try {
    for (let at = 0; at < block.length;) {
      if (scanner && reader.isIdle && reader.line >= firstLine) {
        const { line } = reader;
        const { columns, rows, lines, end } = (at === 0 && ahead) || scanner.scan(block, at);
        builder.addSpans(columns, rows, (row) => ({ line: line + lines[row]! }));
        reader.line += lines[rows]!;
        if (rows >= fewestPlainRows) stride = 0;
        at = end;
      }
      const end = nextLine(block, at + stride);
      reader.write(block.toString("utf8", at, end));
      stride = 2 * (end - at);
      at = end;
    }
  } finally {
    // A fault in a waiting row is further up than the reader's, so it is the one to report.
    builder.flush();
  }
}

/** Soufflé's facts have no header, comments or quotes, unless the options say so. */
function withSouffleRules(job: Job): Job {
  const { header = false, comments = false, quotes = false } = job.options;
  return { ...job, options: { ...job.options, header, comments, quotes } };
}

/** To Soufflé, nothing between two tabs is the empty symbol. */
function withEmptySymbols({ target }: Job, cells: Cells, positions: readonly number[]): Cells {
  if (!cells.includes(null)) return cells;
  const isSymbol = (at: number): boolean =>
    target.columns.some(({ type }, column) => positions[column] === at && holdsText(type));
  return cells.map((cell, at) => cell ?? (isSymbol(at) ? "" : null));
}

function noteNamesInFacts(job: Job, { sample, line }: Preamble, dialect: Dialect): void {
  const [first] = sampleRows(sample, line, dialect);
  if (!first || !holdsNames(first.cells, wantedNames(job))) return;
  const row = quote(first.cells.join(" "));
  job.warn(`${job.file}:${first.line}: read ${row} as a fact; pass --header if it is a header`);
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
