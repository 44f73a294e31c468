import type { Preamble } from "../preamble.js";
import { looksNumeric } from "../values/numerals.js";
import type { Format, Job } from "../options.js";
import { sampleRows, type Row } from "./records.js";
import { holdsNames, headerNames } from "../select-columns.js";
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
    measure(separator, sampleRows(sample, line, { separator, quotes }), headerNames(job));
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
  const spaced = read(" ");
  const single = marks.map(read).filter(({ width }) => width > 1);
  // Names in code and IPv6 addresses have `::` too, so it takes evidence, or the lack of any rival.
  const colons = read("::");
  const hasNoRival = single.length === 0 && spaced.width < arity;
  const colonsFit =
    colons.width > 1 &&
    (colons.named ||
      (startsWithNumbers(colons, 1) && (arity > 1 || colons.width > 2)) ||
      hasNoRival);
  const [best, ...others] = [...single, ...(colonsFit ? [colons] : [])].sort((a, b) =>
    compareLists(merits(b), merits(a)),
  );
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

  if (best === colons) return best.separator;
  const rivals = others.filter(({ regular, width }) => regular === 1 && width >= arity);
  const [chosen, other] = settle(best, rivals, arity, usual);
  if (other) {
    const [first, second] = [chosen, other].map(({ separator }) => JSON.stringify(separator));
    job.warn(`${job.file}: cut rows at ${first}, though ${second} would also fit; see --separator`);
  }
  return chosen.separator;
}

/**
 * The reading to use, and a rival if it leaves a doubt. Between two that are plausible, the file's
 * name has the last word, unless its mark is only ever a decimal comma in the other.
 */
function settle(
  best: Reading,
  rivals: readonly Reading[],
  arity: number,
  usual: string | undefined,
): [Reading, Reading?] {
  const plausible = rivals.filter((rival) => isPlausible(rival, best, arity));
  const isOnlyDecimal = ({ rows }: Reading): boolean =>
    rows.every(({ cells }) => cells.every((cell) => !cell?.includes(usual!) || looksNumeric(cell)));
  if (best.separator === usual) {
    const decimal = plausible.find(isOnlyDecimal);
    return decimal ? [decimal, best] : [best];
  }
  const named = plausible.find(({ separator }) => separator === usual);
  if (named && !isOnlyDecimal(best)) return [named, best];
  const rival = plausible[0] ?? rivals.find(({ numeric }) => numeric >= best.numeric);
  return rival ? [best, rival] : [best];
}

/** Whether a reading has as fitting a width as the best, and its mark is not that of prose. */
function isPlausible({ separator, width }: Reading, best: Reading, arity: number): boolean {
  const isProse = best.rows.every(({ cells }) =>
    cells.some((cell) => cell?.includes(`${separator} `)),
  );
  return (width === arity || (width === best.width && best.width !== arity)) && !isProse;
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
