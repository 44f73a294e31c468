/** JSON and JSON Lines, whose rows are arrays, objects or bare values. */
import type { Cell } from "./cells.js";
import { isContainer, parseJson, type Container, type Json } from "./json-syntax.js";
import { LoadError, plural } from "./load-error.js";
import type { Job } from "./options.js";
import { readPreamble } from "./preamble.js";
import { Lines } from "./records.js";
import { RelationBuilder, type LoadedRelation, type Selection } from "./relation-builder.js";
import { findName, holdsNames, listNames, selectColumns, wantedNames } from "./select-columns.js";

export async function readJsonLines(
  job: Job,
  text: AsyncIterable<string>,
): Promise<LoadedRelation> {
  const rows = new JsonRows(job, false);
  const preamble = await readPreamble(text, job.options);
  let { line } = preamble;
  for await (const block of preamble.blocks) {
    for (const lines = new Lines(block); !lines.done; lines.advance(), line++) {
      if (!/^\s*(?:\/\/|$)/.test(lines.peek()))
        rows.add(parseJson(lines.peek(), job.file, line), line);
    }
  }
  return rows.finish();
}

/** Reads a relation from a document that is either the relation itself or a database that has it. */
export function readJsonRelation(job: Job, json: Json): LoadedRelation {
  const { target, file } = job;
  if (!isContainer(json)) throw new LoadError({ file }, "holds neither an array nor an object");
  if (!json.keys) return readRows(job, json, false);
  const [at, another] = findName(target.name, json.keys);
  const columns = member(json, "columns");
  if (at === undefined && isContainer(columns)) return readColumns(job, columns);
  if (at === undefined || another !== undefined) {
    const problem = `has no one key for the relation ${target.name}; its keys are ${listNames(json.keys)}`;
    throw new LoadError({ file }, problem);
  }
  const relation = json.items[at];
  if (isContainer(relation) && !relation.keys) return readRows(job, relation, true);
  const inner = isContainer(relation) ? member(relation, "columns") : undefined;
  if (isContainer(inner)) return readColumns(job, inner);
  const problem = `${target.name} must be an array of rows, or { "columns": [...] }`;
  throw new LoadError({ file, line: json.lines[at] }, problem);
}

function member({ keys, items }: Container, key: string): Json | undefined {
  return keys && items[keys.indexOf(key)];
}

function readRows(job: Job, array: Container, exact: boolean): LoadedRelation {
  const rows = new JsonRows(job, exact);
  array.items.forEach((row, at) => rows.add(row, array.lines[at], at + 1));
  return rows.finish();
}

function readColumns(job: Job, { items, keys, lines }: Container): LoadedRelation {
  const { file, target } = job;
  const columns = items.filter((item) => isContainer(item)).filter((column) => !column.keys);
  const length = columns[0]?.items.length ?? 0;
  if (keys || columns.length !== items.length || columns.length !== target.columns.length) {
    const arrays = plural(target.columns.length, "array");
    throw new LoadError(
      { file, line: lines[0] },
      `the columns of ${target.name} must be ${arrays}`,
    );
  }
  if (columns.some((column) => column.items.length !== length)) {
    throw new LoadError({ file, line: lines[0] }, `the columns of ${target.name} differ in length`);
  }
  const builder = new RelationBuilder(job, selectColumns(job, { width: columns.length }));
  for (let row = 0; row < length; row++) {
    builder.add(
      columns.map((column) => toCell(column.items[row])),
      undefined,
      row + 1,
    );
  }
  return builder.finish();
}

/** The first row settles which cells are used. Later ones may differ from it in form. */
class JsonRows {
  readonly #job: Job;
  /** Whether an array must have just the relation's columns, as it must in `db`. */
  readonly #exact: boolean;
  #table:
    Readonly<{ builder: RelationBuilder; width: number; names: readonly string[] }> | undefined;

  constructor(job: Job, exact: boolean) {
    this.#job = job;
    this.#exact = exact && !job.options.columns;
  }

  add(json: Json, line: number | undefined, row?: number): void {
    const { file, target } = this.#job;
    const { keys, items } = isContainer(json) ? json : { keys: undefined, items: [json] };
    const fail = (problem: string): LoadError => new LoadError({ file, line, row }, problem);
    const { builder, width, names } = (this.#table ??= this.#start(keys, items.length, fail));
    if (keys) {
      if (names.length < width) throw fail("this row is an object, but no column has a name");
      const find = (name: string): number =>
        keys.includes(name) ? keys.indexOf(name) : (findName(name, keys)[0] ?? -1);
      return builder.add(
        names.map((name) => toCell(items[find(name)])),
        line,
        row,
      );
    }
    if (items.length !== width && json !== null) {
      throw fail(`this row of ${target.name} has ${plural(items.length, "value")}, not ${width}`);
    }
    builder.add(items.map(toCell), line, row);
  }

  finish(): LoadedRelation {
    return (this.#table?.builder ?? new RelationBuilder(this.#job, { positions: [] })).finish();
  }

  #start(
    keys: readonly string[] | undefined,
    length: number,
    fail: (problem: string) => LoadError,
  ): Readonly<{ builder: RelationBuilder; width: number; names: readonly string[] }> {
    const job = this.#job;
    const { file, target } = job;
    const arity = target.columns.length;
    const wanted = wantedNames(job);
    const table = (selection: Selection, width: number, names: readonly string[]) =>
      ({ builder: new RelationBuilder(job, selection), width, names }) as const;
    if (!keys) {
      const width = this.#exact ? arity : Math.max(length, arity);
      return table(selectColumns(job, { width }), width, width === arity ? wanted : []);
    }
    if (wanted.length === arity) {
      if (arity > 0 && !wanted.some((name) => holdsNames(keys, [name]))) {
        const problem = `no key is named ${wanted.join(" or ")}; the row has ${listNames(keys)}`;
        throw fail(`${problem}; choose keys with --columns`);
      }
      return table({ positions: wanted.map((_, at) => at), header: wanted }, arity, wanted);
    }
    if (length === arity && arity > 1 && !job.options.columns) {
      job.warn(
        `${file}: ${target.name} takes the keys ${listNames(keys)} in that order; declare its columns, or pass --columns`,
      );
    }
    return table(selectColumns(job, { width: length, header: keys }), length, keys);
  }
}

function toCell(json: Json | undefined): Cell | null {
  if (!isContainer(json)) return json ?? null;
  return { kind: "other", text: json.keys ? "an object" : "an array" };
}
