/** Sparse matrices, in Matrix Market's coordinate form or as `.smat`: a size line, then the entries. */
import { LoadError, plural, quote } from "../load-error.js";
import type { Job } from "../options.js";
import { readPreamble, type Preamble } from "../preamble.js";
import { selectColumns } from "../select-columns.js";
import { isNumeral, plainInteger } from "../values/numerals.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { numeral } from "./graph-builder.js";
import { readWords } from "./words.js";

export const matrixMarketBanner = /^\s*%%?MatrixMarket\b/i;

/** For each symmetry, which parts of a value change sign across the diagonal. */
const negatedParts = new Map([
  ["symmetric", []],
  ["skew-symmetric", [0, 1]],
  ["hermitian", [1]],
]);

const widths = new Map([
  ["pattern", 2],
  ["integer", 3],
  ["real", 3],
  ["double", 3],
  ["complex", 4],
]);

/** `negated` is undefined where the file lists both sides of the diagonal itself. */
type Kind = Readonly<{ width: number | undefined; negated: readonly number[] | undefined }>;

export async function readMatrix(job: Job, text: AsyncIterable<Buffer>): Promise<LoadedRelation> {
  const { file } = job;
  const preamble = await readPreamble(text, { ...job.options, comments: true });
  const kind = readBanner(file, preamble);
  let size: readonly number[] | undefined;
  let width = kind.width;
  let builder: RelationBuilder | undefined;
  let entries = 0;

  await readWords(file, preamble, (cells, line) => {
    if (cells[0]?.startsWith("%")) return;
    if (!size) {
      size = cells.map(plainInteger);
      if (size.length === 3 && !size.includes(-1)) return;
      throw new LoadError({ file, line }, "expected the numbers of rows, columns and entries");
    }
    width ??= cells.length;
    checkEntry(cells, { file, line }, width, size);
    builder ??= new RelationBuilder(job, selectColumns(job, { width, line }));
    entries++;
    builder.add(cells.map(numeral), line);
    if (kind.negated && Number(cells[0]) !== Number(cells[1])) {
      builder.add(mirror(cells, kind.negated).map(numeral), line);
    }
  });

  if (!size) throw new LoadError({ file }, "has no size line");
  if (entries !== size[2]) {
    const problem = `the size line gives ${size[2]} as the number of entries, but the file has ${entries}`;
    throw new LoadError({ file, line: preamble.line }, problem);
  }
  return (builder ?? new RelationBuilder(job, { positions: [] })).finish();
}

function readBanner(file: string, { comments }: Preamble): Kind {
  const banner = comments.find(({ text }) => matrixMarketBanner.test(text));
  if (!banner) return { width: undefined, negated: undefined };
  const [, , layout, field = "", symmetry = "general"] = banner.text
    .trim()
    .toLowerCase()
    .split(/\s+/);
  const place = { file, line: banner.line };
  if (layout !== "coordinate") {
    throw new LoadError(place, "only a matrix in coordinate form lists the rows of a relation");
  }
  if (!widths.has(field)) throw new LoadError(place, `${quote(field)} is not a kind of entry`);
  if (symmetry !== "general" && !negatedParts.has(symmetry)) {
    throw new LoadError(place, `${quote(symmetry)} is not a kind of symmetry`);
  }
  return { width: widths.get(field), negated: negatedParts.get(symmetry) };
}

function checkEntry(
  cells: readonly string[],
  place: Readonly<{ file: string; line: number }>,
  width: number,
  size: readonly number[],
): void {
  if (cells.length !== width || width < 2) {
    const expected = Math.max(width, 2);
    throw new LoadError(place, `this entry has ${plural(cells.length, "cell")}, not ${expected}`);
  }
  for (const [at, text] of cells.entries()) {
    const fits = at < 2 ? /^\d+$/.test(text) && Number(text) <= (size[at] ?? 0) : isNumeral(text);
    if (fits) continue;
    const expected = at < 2 ? `an index of a ${size[0]} by ${size[1]} matrix` : "a number";
    throw new LoadError({ ...place, column: at + 1 }, `${quote(text)} is not ${expected}`);
  }
}

function mirror(
  [row = "", column = "", ...parts]: readonly string[],
  negated: readonly number[],
): string[] {
  const negate = (text: string): string =>
    text.startsWith("-") ? text.slice(1) : `-${text.replace(/^\+/, "")}`;
  return [column, row, ...parts.map((part, at) => (negated.includes(at) ? negate(part) : part))];
}
