/** Answers as lines of CSV or JSON. */
import type { Value } from "../../../runtime/index.js";
import { isNumeral } from "../load/values/numerals.js";

type Answers = Iterable<readonly Value[]>;

export function* csvLines(
  variables: readonly string[],
  answers: Answers,
  raw: boolean,
): Generator<string> {
  // The header waits for the first answer, so that a failure to find one prints nothing.
  let header: string | undefined = variables.join(",");
  for (const answer of answers) {
    if (header !== undefined) yield header;
    header = undefined;
    let line = "";
    for (let at = 0; at < answer.length; at++) {
      const value = answer[at]!;
      line += `${at > 0 ? "," : ""}${typeof value === "string" ? csvText(value, raw) : value}`;
    }
    yield line;
  }
  if (header !== undefined) yield header;
}

/** Spreadsheets run a cell that starts so, even after spaces, and take full-width signs as well. */
const formulaStart = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Whatever a reader could take for a separator, padding, a comment or an empty cell. */
const needsQuotes = /[",;|\t\r\n]|^[\s#%]|\s$|^$/;

function csvText(text: string, raw: boolean): string {
  const safe = !raw && formulaStart.test(text) && !isNumeral(text) ? `'${text}` : text;
  return needsQuotes.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function* jsonLines(variables: readonly string[], answers: Answers): Generator<string> {
  const keys = variables.map((name) => `${JSON.stringify(name)}:`);
  // Most readers of JSON round a long number, so a bigint is written as a string.
  const json = (value: Value): string =>
    JSON.stringify(typeof value === "bigint" ? `${value}` : value);
  for (const answer of answers) {
    yield `{${answer.map((value, at) => keys[at] + json(value)).join(",")}}`;
  }
}
