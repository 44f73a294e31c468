import stringWidth from "string-width";
import type { Value } from "../../../runtime/index.js";
import { visible } from "./io.js";

/** Column widths come from this many answers, so that any number can follow in constant memory. */
const measuredRows = 1000;

/** A longer cell is shown whole, but does not widen its column. */
const widestColumn = 60;

export function* tableLines(
  variables: readonly string[],
  answers: Iterable<readonly Value[]>,
): Generator<string> {
  const iterator = answers[Symbol.iterator]();
  const first: (readonly Value[])[] = [];
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    if (first.push(next.value) === measuredRows) break;
  }
  const columns = variables.map((name, at) => {
    const values = first.map((answer) => answer[at]!);
    const widths = values.map((value) => Math.min(stringWidth(display(value)), widestColumn));
    const isNumeric = values.length > 0 && values.every((value) => typeof value !== "string");
    return { width: Math.max(stringWidth(name), ...widths), isNumeric };
  });
  const line = (cells: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, at) => {
        const cell = cells[at]!;
        const padding = " ".repeat(Math.max(0, width - stringWidth(cell)));
        return isNumeric ? padding + cell : cell + padding;
      })
      .join("  ")
      .trimEnd();

  yield line(variables);
  yield line(columns.map(({ width }) => "-".repeat(width)));
  for (const answer of first) yield line(answer.map(display));
  if (first.length < measuredRows) return;
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    yield line(next.value.map(display));
  }
}

/** Quotes show an empty text, and spaces at either end. */
function display(value: Value): string {
  const text = visible(String(value));
  return /^$|^\s|\s$/.test(text) ? `"${text}"` : text;
}
