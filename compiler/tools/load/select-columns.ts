/** Decides which of a file's columns fill which of a relation's. */
import { LoadError, plural, quote } from "./load-error.js";
import { idColumns, withoutType } from "./neo4j.js";
import type { Job } from "./options.js";
import type { Selection } from "./values/relation-builder.js";

type Names = readonly (string | null)[];

const folded = (name: string): string => name.normalize().toLowerCase();
const squeezed = (name: string): string => folded(name).replace(/[\s_-]/g, "");

const spellings = [
  (name: string): string => name,
  folded,
  squeezed,
  (name: string): string => squeezed(withoutType(name)),
];

/**
 * The positions of the closest matches: exact, else in any case, else apart from `_`, `-` and
 * spaces, else apart from a type that Neo4j writes after a name.
 */
export function findName(name: string, among: Names): number[] {
  for (const spell of spellings) {
    const found = among.flatMap((other, at) => (other && spell(other) === spell(name) ? [at] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** For each column of the relation: its name in the file, its position from 1, or nothing. */
function wantedColumns({ target, options }: Job): readonly (string | number | undefined)[] {
  return options.columns ?? target.columns.map(({ name }) => name);
}

export function wantedNames(job: Job): string[] {
  return wantedColumns(job).filter((name) => typeof name === "string");
}

/** What the relation is called in a database or a folder. */
export function tableName({ target, options }: Pick<Job, "target" | "options">): string {
  return options.table ?? target.name;
}

/** The names by which a header is known. Optional columns need not be there, if another has a name. */
export function headerNames(job: Job): string[] {
  const required = job.target.columns.flatMap(({ name, optional }) =>
    name && !optional ? [name] : [],
  );
  return job.options.columns || required.length === 0 ? wantedNames(job) : required;
}

export function holdsNames(cells: Names, names: readonly string[]): boolean {
  return names.length > 0 && names.every((name) => findName(name, cells).length > 0);
}

export type Table = Readonly<{
  width: number;
  header?: Names | undefined;
  line?: number;
  /** What to add to a warning about columns that are left over. */
  hint?: string;
}>;

export function selectColumns(job: Job, table: Table): Selection {
  const { target, file, options } = job;
  const { width, header, line, hint = "" } = table;
  const wanted = wantedColumns(job);
  const fail = (problem: string): LoadError => new LoadError({ file, line }, problem);
  const needs = `${target.name} has ${plural(target.columns.length, "column")}`;
  if (wanted.length !== target.columns.length) {
    throw fail(`${needs}, but --columns lists ${wanted.length}`);
  }
  const found = wanted.map((name) => {
    if (typeof name === "number") {
      if (!Number.isInteger(name) || name < 1 || name > width) {
        throw fail(`there is no column ${name}; the file has ${width}`);
      }
      return name - 1;
    }
    const matches = name === undefined ? [] : findName(name, header ?? []);
    if (matches.length > 1) throw fail(`two columns are named ${name}; pick with --columns 1,2,…`);
    return matches[0];
  });
  if (!options.columns && fillWithIds(found, idColumns(header ?? []))) {
    return { positions: found as number[], header };
  }
  const absent = wanted.filter((name, column) => name !== undefined && found[column] === undefined);
  const lacks = header
    ? `no column is named ${absent.join(" or ")}; the file has ${listNames(header)}`
    : `there is no header in which to find ${absent.join(" and ")}`;
  // Where the header gives the other columns, an optional one that it lacks is missing from every row.
  const isLeftOut = found.every(
    (at, column) => at !== undefined || target.columns[column]!.optional,
  );
  if (absent.length > 0 && isLeftOut && !options.columns && found.some((at) => at !== undefined)) {
    job.warn(`${file}: ${lacks}. Every such cell is missing; to fill them, pass --columns`);
    return { positions: found.map((at) => at ?? -1), header };
  }
  if (!options.columns && width < wanted.length) {
    if (found.some((at) => at !== undefined)) throw fail(`${needs}, but ${lacks}`);
    throw fail(`${needs}, but the file has ${width}; if it has more, pass --separator`);
  }
  const reuses = found.some((at, column) => at !== undefined && found.indexOf(at) < column);
  // Some names out of place and others absent: neither names nor positions can be trusted.
  const conflicts = found.some((at, column) => at !== undefined && at !== column);
  if (absent.length > 0 && (options.columns || conflicts)) {
    throw fail(`${lacks}; choose columns by name or position with --columns`);
  }
  if (reuses && !options.columns) throw fail(`two of ${target.name}'s columns match the same name`);

  const free = freeColumns(table, wanted.length).filter((at) => !found.includes(at));
  const positions = found.map((at) => at ?? free.shift()!);
  const taken = positions.map((at) => (header?.[at] ? quote(header[at]) : at + 1)).join(", ");
  const advice = `${target.name} takes ${positions.length === 1 ? "column" : "columns"} ${taken}`;
  if (header && absent.length > 0) {
    job.warn(`${file}: ${lacks}. ${advice}; choose others with --columns`);
  } else if (found.includes(undefined) && width > wanted.length) {
    const ignored = plural(width - wanted.length, "column");
    job.warn(
      `${file}: ${advice} and ignores ${ignored} left over; choose others with --columns${hint}`,
    );
  }
  return { positions, header };
}

/** If just as many columns are open as Neo4j has ids left over, gives them those, and says so. */
function fillWithIds(found: (number | undefined)[], ids: readonly number[]): boolean {
  const left = ids.filter((at) => !found.includes(at));
  if (left.length === 0 || left.length !== found.filter((at) => at === undefined).length)
    return false;
  found.forEach((at, column) => (found[column] = at ?? left.shift()));
  return true;
}

/**
 * The columns to take where names do not decide. Neo4j's ids are among them. A header with a gap
 * marks a column of row numbers or a margin, which is used only if needed.
 */
function freeColumns({ width, header }: Table, arity: number): number[] {
  const all = Array.from({ length: width }, (_, at) => at);
  const named = all.filter((at) => header?.[at]);
  const ids = idColumns(header ?? []);
  if (ids.length > 0 && ids.length < arity && arity < width) {
    const others = all.filter((at) => !ids.includes(at));
    return [...ids, ...others].slice(0, arity).sort((a, b) => a - b);
  }
  return named.length >= arity ? named : all;
}

const mostNamesListed = 20;

export function listNames(names: Names): string {
  const quoted = names.flatMap((name) => (name ? [quote(name)] : []));
  const more = quoted.length > mostNamesListed ? ", …" : "";
  return quoted.slice(0, mostNamesListed).join(", ") + more || "none";
}
