/** A relation as `NAME.tsv` or `NAME.tsv.gz`: a header, then rows of integers and unquoted text. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Schema } from "../../../dist/runtime/index.js";

export type Table = Readonly<{
  name: string;
  file: string;
  columns: readonly Readonly<{ name: string; isText: boolean }>[];
}>;

export function tablesOf({ sorts, relations }: Schema, folder: string): Table[] {
  return Object.entries(relations).map(([name, relation]) => {
    const plain = join(folder, `${name}.tsv`);
    const columns = relation.sorts.map((sort, at) => ({
      name: relation.columns?.[at] ?? `column${at + 1}`,
      isText: sorts[sort] !== "number",
    }));
    return { name, file: existsSync(plain) ? plain : `${plain}.gz`, columns };
  });
}

/** Takes a cell at a time, so that reading leaves little mark on the peak memory. */
export function readRows({ file, columns }: Table): (number | string)[][] {
  const bytes = readFileSync(file);
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  let start = text.indexOf("\n") + 1 || text.length;
  const nextCell = ({ isText }: Table["columns"][number], at: number): number | string => {
    const found = text.indexOf(at < columns.length - 1 ? "\t" : "\n", start);
    const cell = text.slice(start, found < 0 ? undefined : found);
    start += cell.length + 1;
    return isText ? cell : Number(cell);
  };
  const rows: (number | string)[][] = [];
  while (start < text.length) rows.push(columns.map(nextCell));
  return rows;
}
