/** Answers as lines of CSV or JSON. */
import { isNumeral } from "../load/values/numerals.js";
import { visible } from "./io.js";
import type { LineFormat } from "./line-encoder.js";

/** Plain data, so that it can go to another thread. */
export type LineStyle = Readonly<{ format: "csv" | "jsonl"; raw: boolean; isTTY: boolean }>;

export function lineFormat(
  { format, raw, isTTY }: LineStyle,
  variables: readonly string[],
): LineFormat {
  const escape = isTTY ? visible : (text: string): string => text;
  return format === "csv" ? csvFormat(variables, raw, escape) : jsonFormat(variables, escape);
}

/** Applied to each text that is written, for a terminal that would act on its control characters. */
type Escape = (text: string) => string;

function csvFormat(variables: readonly string[], raw: boolean, escape: Escape): LineFormat {
  return {
    header: `${variables.join(",")}\n`,
    joints: [...variables.map((_, at) => (at > 0 ? "," : "")), "\n"],
    cell: (value) => (typeof value === "string" ? escape(csvText(value, raw)) : `${value}`),
  };
}

/** Spreadsheets run a cell that starts so, even after spaces, and take full-width signs as well. */
const formulaStart = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Whatever a reader could take for a separator, padding, a comment or an empty cell. */
const needsQuotes = /[",;|\t\r\n]|^[\s#%]|\s$|^$/;

function csvText(text: string, raw: boolean): string {
  const safe = !raw && formulaStart.test(text) && !isNumeral(text) ? `'${text}` : text;
  return needsQuotes.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function jsonFormat(variables: readonly string[], escape: Escape): LineFormat {
  const keys = variables.map((name, at) => `${at > 0 ? "," : "{"}${JSON.stringify(name)}:`);
  return {
    header: "",
    joints: [...keys, keys.length > 0 ? "}\n" : "{}\n"],
    // Most readers of JSON round a long number, so a bigint is written as a string.
    cell: (value) => escape(JSON.stringify(typeof value === "bigint" ? `${value}` : value)),
  };
}
