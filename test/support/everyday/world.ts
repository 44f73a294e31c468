import type { Value } from "../scenario.js";

/** The rows of each relation, without repeats. */
export type Tables = Record<string, Value[][]>;

/** A schema, its generated data, and queries on it. */
export type World = Readonly<{
  name: string;
  /** One declaration on each line. */
  schema: string;
  /** Full size at scale 1. Any scale above 0 will do. */
  generate(scale: number): Tables;
  queries: readonly Readonly<{
    name: string;
    /** Any defs, and the query. */
    rules: string;
    /** The same answers, each once and in the head's order. Both DuckDB and SQLite can run it. */
    sql: string;
    /** Their number at scale 1. */
    answers: number;
  }>[];
}>;
