import type { ValueType } from "../../../runtime/index.js";
import type { HeapBudget } from "./heap-budget.js";

export const formats = [
  "csv",
  "tsv",
  "facts",
  "mtx",
  "smat",
  "adjacency",
  "metis",
  "dimacs",
  "json",
  "jsonl",
  "sqlite",
  "parquet",
  "arrow",
] as const;

export type Format = (typeof formats)[number];

/** How to read a file. Each option overrides a guess, and has a flag of the same meaning. */
export type ReadOptions = Readonly<{
  format?: Format | undefined;
  /** A name that iconv-lite knows, such as `utf-8` or `shift_jis`. */
  encoding?: string | undefined;
  /** The text between cells. `" "` is any run of spaces and tabs; `""` makes each line one cell. */
  separator?: string | undefined;
  header?: boolean | undefined;
  /** The relation's name in the data: that of a table, a key of a JSON file, or a file in a folder. */
  table?: string | undefined;
  /** The file's columns to use, in the relation's order: names, nested keys as `a.b`, or positions from 1. */
  columns?: readonly (string | number)[] | undefined;
  skipLines?: number | undefined;
  /** With `false`, a line that starts with `#` or `%` is a row like any other. */
  comments?: boolean | undefined;
  /** With `false`, `"` is an ordinary character. */
  quotes?: boolean | undefined;
  decimal?: "point" | "comma" | undefined;
  /** Whether `03/04/2026` has the day or the month first. */
  dateOrder?: "dmy" | "mdy" | undefined;
  /** Texts that stand for an empty cell. */
  nulls?: readonly string[] | undefined;
  /** Drops each row that has an empty cell in a column that is not optional, in place of failing. */
  skipIncomplete?: boolean | undefined;
  /** The most threads that read a large file. The default is the number of cores. */
  threads?: number | undefined;
}>;

/** A path, or a stream of bytes with a name for messages. The name's extension counts as a path's. */
export type Source = string | Readonly<{ name: string; bytes: AsyncIterable<Uint8Array> }>;

export type LoadProgress = Readonly<{ relation: string; file: string; rows: number }>;

export type LoadOptions = ReadOptions &
  Readonly<{
    /** For single relations: a file that wins over the database's path, and options of their own. */
    relations?: Readonly<Record<string, ReadOptions & Readonly<{ file?: Source }>>>;
    /** Hears of each guess that could be wrong. The default is `process.emitWarning`. */
    onWarning?: (message: string) => void;
    /** Called every so many rows, and at the end of each relation. */
    onProgress?: (progress: LoadProgress) => void;
  }>;

/** A relation to be filled, with its sorts looked up. */
export type Target = Readonly<{ name: string; columns: readonly TargetColumn[]; hasKey: boolean }>;

export type TargetColumn = Readonly<{
  name: string | undefined;
  sort: string;
  type: ValueType;
  optional: boolean;
}>;

/** One relation being read from one file. */
export type Job = Readonly<{
  target: Target;
  file: string;
  options: ReadOptions;
  /** Whether the query compares values by order, or sorts them. */
  ordered: boolean;
  /** Shared by all the relations of a load. */
  heap: HeapBudget;
  warn: (message: string) => void;
  progress: (rows: number) => void;
}>;
