/** The files that the server can see: the editor's text where a file is open, and else the disk's. */
import { realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { readImports, survey, type Imports, type SourceFile } from "../../facade.js";
import { findQueries } from "../cli/find-queries.js";
import { decodeFile, nameOfImport } from "../cli/query-file.js";
import type { Document, Stretch } from "../editor/document.js";
import type { Job } from "./planner.js";

export type Loaded = Document & Imports & Job;

/** A file's real path, which is how imports know it. A text that is no file goes by its URI. */
export function fileNameOf(uri: string): string {
  if (!uri.startsWith("file:")) return uri;
  const path = fileURLToPath(uri);
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

const ignore = (): void => {};

export class Workspace {
  /** The folders that are searched for references. */
  roots: readonly string[] = [];
  readonly #open = new Map<string, TextDocument>();
  readonly #lines = new WeakMap<SourceFile, TextDocument>();

  open(fileName: string, text: TextDocument): void {
    this.#open.set(fileName, text);
  }

  close(fileName: string): void {
    this.#open.delete(fileName);
  }

  async load({ fileName, source }: SourceFile): Promise<Loaded> {
    const files = new Map<string, SourceFile>();
    const imports = await readImports(source, fileName, async (path) => {
      // An open file need not be on the disk yet.
      const name = this.#open.has(resolve(path))
        ? resolve(path)
        : await nameOfImport(path, fileName);
      const file = await this.#read(name);
      files.set(path, file);
      return file;
    });
    return { fileName, source, files, ...imports, ...survey(source, fileName, imports) };
  }

  /** Every file that may use a name from this one: those that are open, in a root, or beside it. */
  async loadAll(near: string): Promise<Loaded[]> {
    const isInRoot = this.roots.some((root) => near.startsWith(root + sep));
    const found = await Promise.all([
      ...this.roots.map((root) => findQueries(root, ignore)),
      isInRoot ? [] : findQueries(dirname(near), ignore, 0),
    ]);
    const loaded: Loaded[] = [];
    for (const fileName of new Set([...this.#open.keys(), ...found.flat()])) {
      // Other languages also end their files in `.fo`, and need not even be text.
      const file = await this.#read(fileName).catch(ignore);
      if (file) loaded.push(await this.load(file));
    }
    return loaded;
  }

  uriOf(fileName: string): string {
    return this.#open.get(fileName)?.uri ?? pathToFileURL(fileName).href;
  }

  rangeOf(file: SourceFile, { start, end }: Stretch): Range {
    if (!this.#lines.has(file))
      this.#lines.set(file, TextDocument.create("", "fo", 0, file.source));
    const lines = this.#lines.get(file)!;
    return { start: lines.positionAt(start), end: lines.positionAt(end) };
  }

  locationOf(file: SourceFile, stretch: Stretch): Location {
    return { uri: this.uriOf(file.fileName), range: this.rangeOf(file, stretch) };
  }

  async #read(fileName: string): Promise<SourceFile> {
    const source = this.#open.get(fileName)?.getText();
    return source === undefined ? decodeFile(fileName, ignore) : { fileName, source };
  }
}
