/** Dropped files. JSON replaces the data, and a table replaces the relation that it is named after. */
import { parse } from "csv-parse/browser/esm/sync";
import type { InputRelation, Query } from "../../../compiler/tools/index.js";
import { printDatabase } from "../print-database.js";
import { parseObject } from "./database.js";
import { readCell } from "./values.js";

export type TextFile = Readonly<{ name: string; text: string }>;

/** The new text of the data editor, and what was read from each file. */
export function importFiles(
  query: Query,
  data: string,
  files: readonly TextFile[],
): { data: string; report: string } {
  const reports = files.map(({ name, text }) => {
    try {
      if (/\.json$/i.test(name)) {
        data = text.replace(/\r\n?/g, "\n");
        parseObject(data);
        return `${name} is now the data.`;
      }
      const relation = relationFor(name, query);
      const { rows, hasHeader } = readTable(text, relation);
      data = printDatabase({ ...parseObject(data.trim() || "{}"), [relation.name]: rows });
      return `${name} gave ${relation.name} ${rows.length} ${rows.length === 1 ? "row" : "rows"}${hasHeader ? ", after its header" : ""}.`;
    } catch (error) {
      throw new Error(`${name}: ${(error as Error).message}`, { cause: error });
    }
  });
  return { data, report: reports.join(" ") };
}

function relationFor(fileName: string, { relations }: Query): InputRelation {
  const stem = fileName.replace(/\.[^.]*$/, "");
  const found =
    relations.find(({ name }) => name === stem) ??
    relations.find(({ name }) => name.toLowerCase() === stem.toLowerCase()) ??
    (relations.length === 1 ? relations[0] : undefined);
  if (found) return found;
  throw new Error(
    `name it after a relation; the query has ${relations.map(({ name }) => name).join(", ") || "none"}`,
  );
}

function readTable(
  text: string,
  { name, columns }: InputRelation,
): { rows: unknown[][]; hasHeader: boolean } {
  if (text.includes("\0"))
    throw new Error("this is not UTF-8 text; the playground reads JSON, CSV, TSV and edge lists");
  const first =
    text.split(/\r?\n/).find((line) => line.trim() !== "" && !line.startsWith("#")) ?? "";
  const delimiter =
    ["\t", ",", ";"].find((mark) => first.includes(mark)) ?? (columns.length > 1 ? " " : ",");
  const records: string[][] = parse(
    delimiter === " " ? text.replace(/^ +| +(?= |\r?$)/gm, "") : text,
    {
      delimiter,
      comment: "#",
      comment_no_infix: true,
      skip_empty_lines: true,
      relax_column_count: true,
      trim: delimiter === "," || delimiter === ";",
    },
  );
  const odd = records.findIndex((record) => record.length !== columns.length);
  if (odd >= 0)
    throw new Error(
      `${name} has ${columns.length} columns, but row ${odd + 1} has ${records[odd]!.length}`,
    );

  const declared = columns.map(
    (column) =>
      records[0]?.findIndex((cell) => cell.toLowerCase() === column.name?.toLowerCase()) ?? -1,
  );
  const isNamed = !declared.includes(-1);
  const rows = records.map((record) =>
    columns.map(({ sort, optional }, at) => {
      const cell = record[isNamed ? declared[at]! : at]!;
      return optional && cell === "" ? null : readCell(cell, sort.type);
    }),
  );
  // Words above a column of numbers are a header too.
  const isWordAboveNumbers = (at: number): boolean =>
    rows.length > 1 && records.every((record, row) => /^-?[\d.]+$/.test(record[at]!) === row > 0);
  const hasHeader = isNamed || [...columns.keys()].some(isWordAboveNumbers);
  return { rows: hasHeader ? rows.slice(1) : rows, hasHeader };
}
