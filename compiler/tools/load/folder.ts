import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { extensions, splitName } from "./extensions.js";
import { LoadError, reasonOf } from "./load-error.js";
import { findName, listNames } from "./select-columns.js";

/** Finds the file of each wanted relation. `all` are the query's relations, wanted here or not. */
export async function findFiles(
  folder: string,
  wanted: readonly string[],
  all: readonly string[],
): Promise<Map<string, string>> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new LoadError({ file: folder }, `cannot be read: ${reasonOf(error)}`);
  });
  const files = entries.flatMap((entry) => (entry.isDirectory() ? [] : [entry.name])).sort();
  const stems = files.map((file) => splitName(file).stem);
  const found = new Map<string, string>();
  for (const name of wanted) {
    // With relations E and e, the file E.csv belongs to the first alone.
    const open = stems.map((stem) => (stem !== name && all.includes(stem) ? null : stem));
    const matches = findName(name, open).map((at) => files[at]!);
    if (matches.length > 1) {
      const problem = `${listNames(matches)} could each be ${name}; choose with --rel ${name}=FILE`;
      throw new LoadError({ file: folder }, problem);
    }
    if (matches[0]) found.set(name, join(folder, matches[0]));
  }
  const missing = wanted.filter((name) => !found.has(name));
  if (missing.length === 0) return found;
  const tried = [...extensions.keys(), ""].map((extension) => missing[0] + extension).join(", ");
  throw new LoadError(
    { file: folder },
    `has no file for ${missing.join(" or ")}. Looked for ${tried}, in any letter case and with .gz, among ${listNames(files)}. Name a file with --rel ${missing[0]}=FILE`,
  );
}
