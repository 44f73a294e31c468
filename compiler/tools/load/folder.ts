import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { splitName } from "./extensions.js";
import { LoadError, reasonOf } from "./load-error.js";
import { findName, listNames } from "./select-columns.js";

/**
 * Finds the file of each wanted relation, by the name that the map gives for it. `all` are the names
 * of the query's relations, wanted here or not.
 */
export async function findFiles(
  folder: string,
  wanted: ReadonlyMap<string, string>,
  all: readonly string[],
): Promise<Map<string, string>> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new LoadError({ file: folder }, `cannot be read: ${reasonOf(error)}`);
  });
  const files = entries.flatMap((entry) => (entry.isDirectory() ? [] : [entry.name])).sort();
  const stems = files.map((file) => splitName(file).stem);
  const found = new Map<string, string>();
  for (const [relation, name] of wanted) {
    // With relations E and e, the file E.csv belongs to the first alone.
    const open = stems.map((stem) => (stem !== name && all.includes(stem) ? null : stem));
    const matches = findName(name, open).map((at) => files[at]!);
    if (matches.length > 1) {
      const problem = `${listNames(matches)} could each be ${name}; choose with --rel ${relation}=FILE`;
      throw new LoadError({ file: folder }, problem);
    }
    if (matches[0]) found.set(relation, join(folder, matches[0]));
  }
  const missing = [...wanted.keys()].filter((name) => !found.has(name));
  if (missing.length === 0) return found;
  const name = wanted.get(missing[0]!)!;
  const zipped = files.find(
    (file) => findName(name, [file.replace(/(?:\.\w+)?\.zip$/i, "")]).length > 0,
  );
  if (zipped && /\.zip$/i.test(zipped))
    throw new LoadError({ file: join(folder, zipped) }, "is a zip archive; unzip it");
  const tried = `${name}.csv, ${name}.tsv, ${name}.json, ${name}.parquet, the other known extensions and none`;
  throw new LoadError(
    { file: folder },
    `has no file for ${missing.join(" or ")}. Looked for ${tried}, in any letter case and with .gz, among ${listNames(files)}. Name a file with --rel ${missing[0]}=FILE`,
  );
}
