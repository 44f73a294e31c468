import type { Preamble } from "./preamble.js";
import { looksNumeric } from "./numerals.js";
import type { Format, Job } from "./options.js";
import { sampleRows, type Row } from "./records.js";
import { holdsNames, wantedNames } from "./select-columns.js";
import { commonWidth, isComment, mostTitleRows } from "./shape.js";

/** In order of preference: the earlier ones are the less likely to stand inside a cell. */
const marks = ["\t", ";", "|", ","];

/** The sample as one separator cuts it. Shares run from 0 to 1. */
type Reading = Readonly<{
  separator: string;
  rows: readonly Row[];
  width: number;
  /** The share of rows that have the common width. */
  regular: number;
  /** The share of cells that are numbers. */
  numeric: number;
  /** Whether an early row holds the declared column names. */
  named: boolean;
}>;

export function guessSeparator(
  job: Job,
  { sample, line }: Preamble,
  { format, quotes }: Readonly<{ format: Format | undefined; quotes: boolean }>,
): string {
  const arity = job.target.columns.length;
  const read = (separator: string): Reading =>
    measure(separator, sampleRows(sample, line, { separator, quotes }), wantedNames(job));
  const usual = format === "csv" ? "," : format === undefined ? undefined : "\t";
  // Soufflé's symbols may hold any other mark, so a file with no tab has one column.
  if (format === "facts" && (arity <= 1 || sample.includes("\t"))) return "\t";

  const merits = (reading: Reading): number[] => [
    Number(reading.named),
    Number(reading.width >= arity),
    reading.regular,
    reading.numeric,
    Number(reading.width === arity),
    Number(reading.separator === usual),
  ];
  const [best, second] = marks
    .map(read)
    .filter(({ width }) => width > 1)
    .sort((a, b) => compareLists(merits(b), merits(a)));
  const spaced = read(" ");
  const whole = read("");
  const needed = Math.max(arity, 2);

  if (best?.named) return best.separator;
  if (arity === 1 && whole.named) return isNumberColumn(job, whole) ? "" : (usual ?? "");
  // A cell of text may hold spaces, so they beat a mark only on the word of a header or of numbers.
  if (spaced.named && spaced.width > 1 && (arity > 1 || (!best && !usual))) return " ";
  const markFits =
    best &&
    best.regular >= spaced.regular &&
    (best.numeric >= spaced.numeric || startsWithNumbers(best, needed));
  const spacesFit = sample.includes(" ") && startsWithNumbers(spaced, needed);
  if (spacesFit && !markFits && (arity > 1 || !usual)) return " ";
  if (arity === 1 && isNumberColumn(job, whole) && !(best?.regular === 1)) return "";
  if (!best) return arity > 1 && spaced.width > 1 ? " " : (usual ?? "");

  const isDoubtful =
    second?.regular === 1 && second.width >= arity && second.numeric >= best.numeric;
  if (isDoubtful && best.separator !== usual) {
    const [chosen, other] = [best, second].map(({ separator }) => JSON.stringify(separator));
    job.warn(`${job.file}: cut rows at ${chosen}, though ${other} would also fit; see --separator`);
  }
  return best.separator;
}

function measure(separator: string, sample: readonly Row[], names: readonly string[]): Reading {
  const rows = sample.filter(({ cells }) => !isComment(cells));
  const width = commonWidth(rows);
  const regular = rows.filter(({ cells }) => cells.length === width);
  const cells = regular.flatMap((row) => row.cells).filter((cell) => cell !== null);
  return {
    separator,
    rows,
    width,
    regular: regular.length / (rows.length || 1),
    numeric: cells.filter(looksNumeric).length / (cells.length || 1),
    named: sample
      .slice(0, mostTitleRows + 1)
      .some(({ cells }) => (cells.length > 1 || !separator) && holdsNames(cells, names)),
  };
}

/** Whether, below any title and header, every row starts with `count` numbers. */
function startsWithNumbers({ rows }: Reading, count: number): boolean {
  const fits = ({ cells }: Row): boolean =>
    cells.length >= count && cells.slice(0, count).every(looksNumeric);
  const first = rows.findIndex(fits);
  return first >= 0 && first <= mostTitleRows && rows.slice(first).every(fits);
}

/** Whether the lines are single numbers for a numeric sort, so that any comma is a decimal one. */
function isNumberColumn({ target }: Job, whole: Reading): boolean {
  return target.columns[0]?.type === "number" && startsWithNumbers(whole, 1);
}

function compareLists(a: readonly number[], b: readonly number[]): number {
  return a.map((value, at) => value - (b[at] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
