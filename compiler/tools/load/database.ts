/** Finds a source for each relation of a schema, and reads them all. */
import { stat } from "node:fs/promises";
import type { Schema } from "../../../runtime/index.js";
import { findFiles } from "./folder.js";
import { LoadError, reasonOf } from "./load-error.js";
import { findLookAlikes, type Values } from "./look-alikes.js";
import type { Job, LoadOptions, Source, Target } from "./options.js";
import { readFile } from "./read-file.js";
import type { LoadedRelation } from "./relation-builder.js";
import { nameOf } from "./streams.js";

export type Loaded = LoadedRelation & Readonly<{ target: Target; file: string }>;

function targetsOf({ sorts, relations }: Schema): Target[] {
  return Object.entries(relations).map(([name, relation]) => ({
    name,
    columns: relation.sorts.map((sort, at) => ({
      name: relation.columns?.[at],
      sort,
      type: sorts[sort] ?? "element",
    })),
  }));
}

export async function loadRelations(
  schema: Schema,
  path: Source | undefined,
  options: LoadOptions,
): Promise<Loaded[]> {
  const targets = targetsOf(schema);
  const { relations = {}, onProgress, onWarning, ...shared } = options;
  const warn = onWarning ?? ((message: string) => process.emitWarning(message, "LoadWarning"));
  const own = new Map(Object.entries(relations));
  const names = targets.map(({ name }) => name);
  const unknown = [...own.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) throw new LoadError(undefined, `the query has no relation ${unknown}`);

  const loaded = new Map<Target, Loaded>();
  async function read(source: Source, group: readonly Target[]): Promise<void> {
    const file = nameOf(source);
    const [first, ...rest] = group.map((target): Job => ({
      target,
      file,
      options: { ...shared, ...own.get(target.name) },
      warn,
      progress: (rows) => onProgress?.({ relation: target.name, file, rows }),
    }));
    const results = first ? await readFile(source, [first, ...rest]) : [];
    group.forEach((target, at) => loaded.set(target, { ...results[at]!, target, file }));
  }

  const open = targets.filter(({ name }) => own.get(name)?.file === undefined);
  const wanted = open.map(({ name }) => name);
  if (path === undefined && open.length > 0) {
    const help = `pass --data PATH or --rel ${wanted[0]}=FILE`;
    throw new LoadError(undefined, `no data was given for ${wanted.join(", ")}; ${help}`);
  }
  const isFolder = typeof path === "string" && (await isDirectory(path));
  const files = isFolder ? await findFiles(path, wanted, names) : undefined;
  for (const target of targets) {
    const source = own.get(target.name)?.file ?? files?.get(target.name);
    if (source !== undefined) await read(source, [target]);
  }
  if (path !== undefined && !isFolder) await read(path, open);

  const all = targets.map((target) => loaded.get(target)!);
  const constants = Object.entries(schema.constants ?? {}).flatMap(([sort, values]) =>
    schema.sorts[sort] === "element" ? [{ sort, origin: "the query", values }] : [],
  );
  for (const warning of findLookAlikes([...all.flatMap(untypedValues), ...constants]))
    warn(warning);
  return all;
}

/** The relations in the form that `prepare` reads fastest. */
export function toDatabase(relations: readonly Loaded[]): object {
  return Object.fromEntries(
    relations.map(({ target, columns, rows }) => [
      target.name,
      // With no column to have a length, only a row can say that the relation holds.
      columns.length > 0 ? { columns } : rows > 0 ? [[]] : [],
    ]),
  );
}

async function isDirectory(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isDirectory();
  } catch (error) {
    throw new LoadError({ file: path }, `cannot be read: ${reasonOf(error)}`);
  }
}

function untypedValues({ target, columns, file }: Loaded): Values[] {
  return target.columns.flatMap(({ sort, type }, at) =>
    type === "element" ? [{ sort, origin: `${target.name} (${file})`, values: columns[at]! }] : [],
  );
}
