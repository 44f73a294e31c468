import type { Format } from "./options.js";

/** The extensions looked for in a folder. Where one has no format, the file's content decides. */
export const extensions: ReadonlyMap<string, Format | undefined> = new Map([
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".tab", "tsv"],
  [".facts", "facts"],
  [".mtx", "mtx"],
  [".smat", "smat"],
  [".adjlist", "adjacency"],
  [".json", "json"],
  [".jsonl", "jsonl"],
  [".ndjson", "jsonl"],
  [".parquet", "parquet"],
  [".arrow", "arrow"],
  [".arrows", "arrow"],
  [".feather", "arrow"],
  [".ipc", "arrow"],
  [".graph", undefined],
  [".metis", "metis"],
  [".col", undefined],
  [".clq", undefined],
  [".gr", undefined],
  [".dimacs", "dimacs"],
  [".psv", undefined],
  [".txt", undefined],
  [".edges", undefined],
  [".edgelist", undefined],
  [".el", undefined],
  [".dat", undefined],
]);

/** `Knows.CSV.gz` has the stem `Knows` and the extension `.csv`. An unknown extension stays in the stem. */
export function splitName(file: string): Readonly<{ stem: string; extension: string }> {
  const name = file.replace(/\.gz$/i, "");
  const extension = /\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? "";
  if (!extensions.has(extension)) return { stem: name, extension: "" };
  return { stem: name.slice(0, -extension.length), extension };
}
