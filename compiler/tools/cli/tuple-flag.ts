/** The values of `--test` and `--given`: a row of CSV, typed as a file's cells are. */
import type { Value } from "../../../runtime/index.js";
import type { Variable } from "../../facade.js";
import { typeCell } from "../load/cells.js";
import { LoadError, plural } from "../load/load-error.js";
import type { ReadOptions } from "../load/options.js";
import { RecordReader, type Cells } from "../load/records.js";
import { UsageError } from "./failures.js";

export type TupleFlag = Readonly<{
  name: string;
  variables: readonly Variable[];
  /** Whether values for only the first few variables will do. */
  isPrefix: boolean;
  decimal: ReadOptions["decimal"];
}>;

export function parseTuple(
  text: string,
  { name, variables, isPrefix, decimal }: TupleFlag,
): Value[] {
  const cells = splitRow(text, name);
  if (isPrefix ? cells.length > variables.length : cells.length !== variables.length) {
    const names = variables.map((variable) => variable.name).join(", ");
    const wanted = `${isPrefix ? "at most " : ""}${plural(variables.length, "value")}`;
    throw new UsageError(`${name} takes ${wanted} (${names}), but got ${cells.length}`);
  }
  return cells.map((cell, at) => {
    const variable = variables[at]!;
    const value = cell === null ? null : typeCell(cell, { type: variable.sort.type, decimal });
    if (value === null) throw new UsageError(`${name} has no value for ${variable.name}`);
    if (typeof value === "object")
      throw new UsageError(`${name}, for ${variable.name}: ${value.problem}`);
    return value;
  });
}

function splitRow(text: string, flag: string): Cells {
  const rows: Cells[] = [];
  const dialect = { separator: ",", quotes: true };
  const reader = new RecordReader({ file: flag, line: 1 }, dialect, (cells) => rows.push(cells));
  try {
    reader.write(text);
    reader.end();
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    throw new UsageError(`${flag} has a stray quote; write a quote inside quotes as ""`);
  }
  if (rows.length > 1)
    throw new UsageError(`${flag} takes one row; put quotes around a line break`);
  return rows[0] ?? [];
}
