import { Budget } from "./budget.js";
import { Dictionary } from "./dictionary.js";
import type { Hub } from "./errors.js";
import { GaifmanGraph } from "./gaifman-graph.js";
import { readDomain, readValues, RelationReader, type Column } from "./read.js";
import { Relation, withMissing } from "./relation.js";
import { own, type Options, type Schema } from "./schema.js";
import { show, type ValueOf } from "./values.js";

export interface TableStats {
  readonly name: string;
  readonly entries: number;
  readonly bytes: number;
}

export interface Stats {
  /** The size of the domain, over all sorts. */
  readonly elements: number;
  /** The most elements that any one element shares a row with. */
  readonly maxDegree: number;
  /** An element of that degree; undefined if the domain is empty. */
  readonly hub: Hub | undefined;
  /** The given relations, then the derived tables built so far. */
  readonly tables: readonly TableStats[];
}

type Measurable = Readonly<{ size: number; entries?: number; bytes: number }>;

/** A database in ids, with the tables that a query has derived from it so far. */
export class Store<S extends Schema = Schema> {
  readonly epsilon: number;
  readonly budget: Budget;
  readonly sorts = new Map<string, Dictionary>();
  private readonly relations = new Map<string, Relation>();
  private readonly derived = new Map<unknown, unknown>();
  private readonly listed: [string, Measurable][] = [];
  private degree: ReturnType<GaifmanGraph["busiest"]> | undefined;

  constructor(schema: S, db: unknown, options: Options<S>, borrow: boolean) {
    const { epsilon = 0.5 } = options;
    if (!(typeof epsilon === "number" && epsilon > 0 && epsilon <= 1)) {
      throw new RangeError(`epsilon must be above 0 and at most 1, found ${show(epsilon)}`);
    }
    this.epsilon = epsilon;
    this.budget = new Budget(options, () => this.busiest());

    const given = Object.entries(schema.relations).map(([name, relation]) => {
      this.budget.report(`reading ${name}`);
      return { name, ...relation, ...new RelationReader(schema, name, relation).read(db) };
    });
    const extras = readDomain(schema, options.domain);
    const encoded = new Map<Column, Int32Array>();
    for (const [name, type] of Object.entries(schema.sorts)) {
      this.budget.report(`numbering ${name}`);
      const columns = given.flatMap(({ sorts, columns }) =>
        columns.filter((_, column) => sorts[column] === name),
      );
      columns.push(readValues(own(schema.constants, name) ?? [], type, "The query's constants"));
      if (extras.has(name)) columns.push(extras.get(name)!);
      const ordered = schema.ordered ?? false;
      const sort = new Dictionary(name, columns, { type, ordered, borrow });
      columns.forEach((column, at) => encoded.set(column, sort.columns[at]!));
      this.sorts.set(name, sort);
    }
    for (const { name, sorts, columns, size } of given) {
      const layout = { sorts: sorts.map((sort) => this.sorts.get(sort)!), epsilon };
      const ids = columns.map((column) =>
        byRow(withMissing(encoded.get(column)!, column.missing), column),
      );
      this.relations.set(name, this.list(name, new Relation(ids, size, layout)));
    }
  }

  sort<Name extends keyof S["sorts"] & string>(name: Name): Dictionary<ValueOf<S["sorts"][Name]>> {
    return this.sorts.get(name) as Dictionary<ValueOf<S["sorts"][Name]>>;
  }

  relation(name: keyof S["relations"] & string): Relation {
    return this.relations.get(name)!;
  }

  /** What `build` returns. It runs only the first time. */
  table<T>(build: (store: this) => T): T {
    if (!this.derived.has(build)) this.derived.set(build, build(this));
    return this.derived.get(build) as T;
  }

  /** The number of tuples in a link, if it has been built and indexed already. */
  sizeOf(build: (store: this) => Relation): bigint | undefined {
    const size = (this.derived.get(build) as Relation | undefined)?.distinct;
    return size === undefined ? undefined : BigInt(size);
  }

  /** Enters a table in the statistics. */
  list<T extends Measurable>(name: string, table: T): T {
    this.listed.push([name, table]);
    return table;
  }

  stats(): Stats {
    const sizes = Array.from(this.sorts.values(), (sort) => sort.elements.size);
    return {
      elements: sizes.reduce((sum, size) => sum + size, 0),
      ...this.busiest(),
      tables: this.listed.map(([name, { size, entries = size, bytes }]) => ({
        name,
        entries,
        bytes,
      })),
    };
  }

  private busiest(): ReturnType<GaifmanGraph["busiest"]> {
    return (this.degree ??= new GaifmanGraph(
      this.sorts.values(),
      this.relations.values(),
    ).busiest());
  }
}

/** From the id of each of a column's cells to the id in each row. */
function byRow(ids: Int32Array, { codes }: Column): Int32Array {
  if (codes === undefined) return ids;
  // The first column of a sort is numbered in the order of its own list.
  if (ids.every((id, cell) => id === cell)) return codes;
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[row] = ids[codes[row]!]!;
  return rows;
}

/** Loads a database for an index: nothing of the caller's is kept. */
export function load<S extends Schema>(schema: S, db: unknown, options: Options<S> = {}): Store<S> {
  const store = new Store(schema, db, options, false);
  // `test` must not be the first to ask for a domain, which takes a pass over the data.
  for (const sort of store.sorts.values()) void sort.elements;
  return store;
}

/** Loads a database for use within one call, so the caller's typed arrays need no copy. */
export function borrow<S extends Schema>(
  schema: S,
  db: unknown,
  options: Options<S> = {},
): Store<S> {
  return new Store(schema, db, options, true);
}
