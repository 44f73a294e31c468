import { readdir } from "node:fs/promises";
import { join } from "node:path";

/** The `.fo` files in and below a folder. It enters no link, hidden folder or `node_modules`. */
export async function findQueries(
  folder: string,
  onError: (folder: string, error: unknown) => void,
  depth: number = Infinity,
): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    onError(folder, error);
    return [];
  });
  const found: string[] = [];
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.isFile() && entry.name.endsWith(".fo")) found.push(path);
    const isOwn = entry.name !== "node_modules" && !entry.name.startsWith(".");
    if (entry.isDirectory() && isOwn && depth > 0)
      found.push(...(await findQueries(path, onError, depth - 1)));
  }
  return found.sort();
}
