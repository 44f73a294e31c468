/** The pieces that a rendered explanation is made of, whether for a terminal or for a page. */
import { withSymbols } from "./notation.js";

export type Line = Readonly<{
  kind: "prose" | "label" | "formula" | "row";
  depth: number;
  text: string;
  /** A short remark beside a formula. */
  note?: string | undefined;
}>;

export type Section = Readonly<{ title: string; lines: readonly Line[] }>;

export type Style = Readonly<{
  /** Whether to show every item of a long list, and all of a long formula. */
  full?: boolean | undefined;
  /** Whether to write `&` and `exists`, as the module's comments do, rather than `∧` and `∃`. */
  ascii?: boolean | undefined;
}>;

const LONGEST_FORMULA = 400;

export const prose = (text: string, depth = 0): Line => ({ kind: "prose", depth, text });

export const label = (text: string, depth = 0): Line => ({ kind: "label", depth, text });

/** Makes the lines that depend on the style. */
export class Pen {
  private readonly style: Style;

  constructor(style: Style) {
    this.style = style;
  }

  formula(source: string, depth: number, note?: string): Line {
    const text = this.style.ascii ? source : withSymbols(source);
    const isCut = !this.style.full && text.length > LONGEST_FORMULA;
    const shown = isCut
      ? `${text.slice(0, LONGEST_FORMULA).replace(/\s\S*$|[\ud800-\udbff]$/, "")} ...`
      : text;
    return { kind: "formula", depth, text: shown, note };
  }

  /** Pseudocode, whose indentation becomes depth. */
  code(lines: readonly string[], depth: number, most: number): Line[] {
    return this.some(lines, { most, noun: "line", depth }, (line) => [
      this.formula(line.trimStart(), depth + line.search(/\S/) / 2),
    ]);
  }

  /** The first items of a list, and a line that says how many are left out. */
  some<T>(
    items: readonly T[],
    { most, noun, depth = 0 }: Readonly<{ most: number; noun: string; depth?: number }>,
    show: (item: T, at: number) => Line[],
  ): Line[] {
    if (this.style.full || items.length <= most + 1) return items.flatMap(show);
    const more = prose(`... and ${items.length - most} more ${noun}s`, depth);
    return [...items.slice(0, most).flatMap(show), more];
  }
}

/** Rows with aligned columns. The first is flush left, and the others, being numbers, flush right. */
export function aligned(rows: readonly (readonly string[])[], depth: number): Line[] {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]!) : cell.padStart(widths[column]!);
  return rows.map((row) => ({ kind: "row", depth, text: row.map(pad).join("   ") }));
}

/** With thousands separators, whatever the size. */
export const grouped = (count: string | number): string => BigInt(count).toLocaleString("en");
