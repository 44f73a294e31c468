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

/** Takes a line at a time, so that reading leaves little mark on the peak memory. */
export function readRows({ file, columns }: Table): (number | string)[][] {
  const bytes = readFileSync(file);
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  const rows: (number | string)[][] = [];
  const endOfLine = (start: number): number => text.indexOf("\n", start) + 1 || text.length + 1;
  for (let start = endOfLine(0); start < text.length; start = endOfLine(start)) {
    const cells = text.slice(start, endOfLine(start) - 1).split("\t");
    rows.push(cells.map((cell, at) => (columns[at]?.isText ? cell : Number(cell))));
  }
  return rows;
}
