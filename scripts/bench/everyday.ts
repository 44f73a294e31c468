/** The everyday queries, each with a folder that has a TSV file for each of its relations. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkSource } from "../../dist/compiler/facade.js";
import { everydayQueries } from "../../test/support/everyday/index.js";
import type { World } from "../../test/support/everyday/world.js";
import { root } from "./scripts.js";

export type Everyday = Readonly<{
  name: string;
  source: string;
  /** For the answers themselves. */
  sql: string;
  /** Undefined where only DuckDB can tell. */
  answers: number | undefined;
  /** The folder of its data, which is written first if need be. */
  data(): string;
}>;

const defaultFolder = join(root, "../shared/data/everyday");

/** Those of the folder's queries.json. There are none if no folder is given, and the default is absent. */
export function publicQueries(given: string | undefined): Everyday[] {
  if (given === undefined && !existsSync(defaultFolder)) return [];
  const top = resolve(given ?? defaultFolder);
  return readList(join(top, "queries.json")).map(({ folder, ...query }) => ({
    ...query,
    data: () => join(top, folder),
  }));
}

type Listed = Omit<Everyday, "data"> & Readonly<{ folder: string }>;

function readList(file: string): Listed[] {
  const isListed = (entry: Partial<Listed> | null): boolean =>
    [entry?.name, entry?.folder, entry?.source, entry?.sql].every(
      (each) => typeof each === "string",
    );
  try {
    const list: unknown = JSON.parse(readFileSync(file, "utf8"));
    if (Array.isArray(list) && list.every(isListed)) return list as Listed[];
    throw new Error("expected a list of { name, folder, source, sql, answers }");
  } catch (cause) {
    throw new Error(`cannot read ${file}: ${(cause as Error).message}`, { cause });
  }
}

/** Their data goes into `parent`. */
export function generatedQueries(parent: string, scale: number): Everyday[] {
  return everydayQueries.map(({ name, source, sql, answers, world }) => ({
    name,
    source,
    sql,
    answers: scale === 1 ? answers : undefined,
    data() {
      const folder = join(parent, world.name);
      if (!existsSync(folder)) writeWorld(folder, world, scale);
      return folder;
    },
  }));
}

function writeWorld(folder: string, world: World, scale: number): void {
  const tables = world.generate(scale);
  mkdirSync(folder);
  for (const { name, columns } of checkSource(`${world.schema} true`).query.relations) {
    const lines = [columns.map((column) => column.name), ...tables[name]!];
    writeFileSync(join(folder, `${name}.tsv`), lines.map((row) => `${row.join("\t")}\n`).join(""));
  }
}
