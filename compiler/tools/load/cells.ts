/** Cells to values. A sort's type decides, and no value is changed to make it fit. */
import type { Value, ValueType } from "../../../runtime/index.js";
import type { DecimalMarks } from "./decimal-marks.js";
import { quote } from "./load-error.js";
import { isNullWord, isNumeral, isSafe, plainInteger, withDecimalPoint } from "./numerals.js";
import type { ReadOptions } from "./options.js";

/** A bare string has no type of its own, as in CSV. JSON and SQLite say what they hold. */
export type Cell = string | Readonly<{ kind: "text" | "numeral" | "other"; text: string }>;

export type Misfit = Readonly<{ kind: "misfit"; problem: string }>;

export type Typing = Readonly<{
  type: ValueType;
  decimal?: ReadOptions["decimal"];
  marks?: DecimalMarks;
}>;

/** Gives `null` for a cell that stands for a missing number. */
export function typeCell(cell: Cell, typing: Typing): Value | Misfit | null {
  if (typeof cell === "string") return typeText(cell, typing);
  const { kind, text } = cell;
  if (kind === "other") return misfit(`${text} is neither a number nor a text`);
  if (kind === "text") return typing.type === "element" ? text : typeText(text, typing);
  if (typing.type !== "element") return typeText(text, { type: typing.type, decimal: "point" });
  return isSafe(Number(text)) ? Number(text) + 0 : text;
}

function typeText(text: string, typing: Typing): Value | Misfit | null {
  if (typing.type === "string") return text;
  const integer = plainInteger(text);
  if (integer >= 0) return typing.type === "bigint" ? BigInt(integer) : integer;
  if (typing.type === "element") {
    const value = Number(text);
    return isSafe(value) && String(value) === text ? value : text;
  }
  const trimmed = text.trim();
  if (trimmed === "" || isNullWord(trimmed)) return null;
  const numeral = toNumeral(trimmed, typing);
  if (numeral === undefined) return misfit(`${quote(text)} is not a number`);
  if (typing.type === "bigint") {
    const whole = /^([+-]?\d+)(?:\.0*)?$/.exec(numeral)?.[1];
    return whole ? BigInt(whole) : misfit(`${quote(text)} is not a whole number in plain digits`);
  }
  const value = Number(numeral);
  if (!isSafe(value)) {
    return misfit(`${quote(text)} is too large to be exact; declare the sort bigint or string`);
  }
  if (value === 0 && /^[^e]*[1-9]/i.test(numeral)) return misfit(`${quote(text)} is too small`);
  // Adding zero turns -0 into 0.
  return value + 0;
}

function toNumeral(text: string, { decimal, marks }: Typing): string | undefined {
  if (decimal) return withDecimalPoint(text, decimal === "comma" ? "," : ".");
  const mark = text.lastIndexOf(",") > text.lastIndexOf(".") ? "comma" : "point";
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    marks?.doubt(mark, text);
    return text.replace(",", ".");
  }
  const asPoint = isNumeral(text) ? text : withDecimalPoint(text, ".");
  if (asPoint === undefined) {
    const asComma = withDecimalPoint(text, ",");
    if (asComma !== undefined) marks?.prove("comma");
    return asComma;
  }
  if (/[.,]/.test(text)) marks?.prove("point");
  return asPoint;
}

function misfit(problem: string): Misfit {
  return { kind: "misfit", problem };
}
