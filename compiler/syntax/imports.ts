/** Reads the files that a source imports, ahead of checking it, so that the front end never waits. */
import type { SourceFile } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import { isImport, isTooLarge } from "./parse.js";
import { lexer } from "./tokens.js";

/**
 * Gives the text of a file, or throws the reason that it cannot. `path` is the import's own, joined
 * to the folder of the importing file. Where several paths lead to one file, as through a link,
 * return one `fileName` for all of them.
 */
export type ReadImport = (path: string) => string | SourceFile | Promise<string | SourceFile>;

export type Imports = Readonly<{
  /** Every file that is imported, directly or not, even if it is faulty or missing. */
  imports: readonly string[];
  /** Repeats what the reader gave or threw for a path. */
  readImport: (path: string) => SourceFile;
}>;

const refuse = (): never => {
  throw new Error("the compiler was given no `readImport` function");
};

export const noImports: Imports = { imports: [], readImport: refuse };

/** Never throws: checking the source reports each fault, at the `import` that leads to it. */
export async function readImports(
  source: string,
  fileName: string = "",
  read: ReadImport = refuse,
): Promise<Imports> {
  const outcomes = new Map<string, PromiseSettledResult<SourceFile>>();
  const files = new Map([[normalize(fileName), source]]);
  const readFile = async (path: string): Promise<SourceFile> => {
    if (outcomes.size >= limits.imports)
      throw new Error(`at most ${limits.imports} files can be imported`);
    const file = await read(path);
    if (typeof file === "string") return { fileName: path, source: file };
    if (typeof file?.source !== "string") throw new Error("`readImport` gave no text for it");
    return file;
  };
  // A Map's iterator also visits what is added on the way.
  for (const [importer, text] of files) {
    for (const path of specifiersIn(text).map((each) => resolveImport(importer, each))) {
      if (outcomes.has(path) || path === normalize(fileName)) continue;
      const [outcome] = await Promise.allSettled([readFile(path)]);
      outcomes.set(path, outcome);
      if (outcome.status === "fulfilled")
        files.set(normalize(outcome.value.fileName), outcome.value.source);
    }
  }
  files.delete(normalize(fileName));
  return {
    imports: [...new Set([...outcomes.keys(), ...files.keys()])],
    readImport(path) {
      const outcome = outcomes.get(path)!;
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    },
  };
}

/** By tokens alone, so that a syntax error hides no import from a watcher. */
function specifiersIn(source: string): string[] {
  if (!source.includes("import") || isTooLarge(source)) return [];
  const { tokens } = lexer.tokenize(source);
  return tokens.flatMap((_, at) =>
    isImport(tokens, at) ? (JSON.parse(tokens[at + 1]!.image) as string) : [],
  );
}

/** Browsers have no `node:path`. */
export function resolveImport(importer: string, specifier: string): string {
  const isAbsolute = /^(?:[A-Za-z]:)?[\\/]/.test(specifier);
  const folder = normalize(importer).split("/").slice(0, -1);
  return normalize(isAbsolute ? specifier : [...folder, specifier].join("/"));
}

/** With `/` between the parts, and with `.` and `..` resolved as far as they can be. */
export function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.at(-1) && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}
