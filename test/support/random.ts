/** Random queries, each with several small databases, for comparing the compiler with the oracle. */
import fc, { type Arbitrary } from "fast-check";
import { hubDatabase } from "./hub-database.js";
import { formula, weighted, type Setting } from "./random-formula.js";
import { free, parts } from "./scenario.js";
import type {
  Database,
  Definition,
  Scenario,
  Schema,
  TestQuery,
  Value,
  Variable,
} from "./scenario.js";
import { styles, toSource } from "./to-source.js";

export type { Database, Formula, Scenario, Value } from "./scenario.js";
export { toSource };

export type ScenarioOptions = Readonly<{
  /** The most atoms in the query, with defs expanded. Default 6. */
  atoms?: number;
  /** The most head variables. Default 3, or 2 with `hubs`. */
  free?: number;
  /** `<`, `<=`, `>` and `>=`. */
  order?: boolean;
  distance?: boolean;
  counting?: boolean;
  orderBy?: boolean;
  defs?: boolean;
  /** Two declared sorts whose values collide. */
  sorts?: boolean;
  /** Optional columns, missing cells and `null`. */
  optional?: boolean;
  /** Most relations get a key, of one column or two, and every database keeps the keys. */
  keys?: boolean;
  /** The query is a `lazy query`. */
  lazy?: boolean;
  /** The query is a `live query`. */
  live?: boolean;
  /**
   * Two of the databases have hubs, with rows longer than 64, and formulas often link two variables
   * through a third. For the oracle's sake, no subformula then has more than three free variables.
   */
  hubs?: boolean;
}>;

const schemaOver = (a: string, b: string): Schema => ({
  Z: [],
  A: [a],
  B: [b],
  E: [a, a],
  F: [a, b],
  T: [b, a, b],
});

export function scenario(options: ScenarioOptions = {}): Arbitrary<Scenario> {
  const sorts = options.sorts ? ["User", "Film"] : ["Element"];
  const setting: Setting = {
    schema: schemaOver(sorts[0]!, sorts.at(-1)!),
    optional: options.optional ? { B: [0], E: [1], F: [0, 1], T: [0, 2] } : undefined,
    sorts,
    definitions: [],
    order: options.order ?? false,
    distance: options.distance ?? false,
    counting: options.counting ?? false,
    hubs: options.hubs,
    scope: [],
    depth: 3,
  };
  const densities = options.hubs ? [0.15, 0.55] : [0.06, 0.15, 0.3, 0.55, 0.85];
  const withHubs = fc.nat().map((seed) => hubDatabase(setting, seed));
  const databases = fc.tuple(
    fc.constant<Database>({
      db: Object.fromEntries(Object.keys(setting.schema).map((name) => [name, []])),
    }),
    ...densities.map((density) => database(setting, density)),
    ...(options.hubs ? [withHubs, withHubs] : []),
  );
  const queries = options.hubs ? query(options, setting).filter(isNarrow) : query(options, setting);
  // Left to itself, fast-check favours the ends of each range, which here are trivial cases.
  return fc.noBias(
    fc.tuple(queries, fc.nat(styles - 1), databases).map(([query, style, databases]) => ({
      source: toSource(query, style),
      variables: query.head.map(({ name }) => name),
      databases: databases.map((each) => keepKeys(each, query.keys)),
      ...query,
    })),
  );
}

const isNarrow = ({ formula, definitions }: TestQuery): boolean =>
  [formula, ...definitions.map(({ body }) => body)]
    .flatMap(parts)
    .every((part) => free(part).length <= 3);

/** Drops each row that has the key of an earlier one, unless it repeats that row. */
export function keepKeys(database: Database, keys: TestQuery["keys"] = {}): Database {
  const db = { ...database.db };
  for (const [name, key] of Object.entries(keys)) {
    const first = new Map<string, string>();
    db[name] = db[name]!.filter((row) => {
      const cells = JSON.stringify(key.map((column) => row[column]));
      if (!first.has(cells)) first.set(cells, JSON.stringify(row));
      return first.get(cells) === JSON.stringify(row);
    });
  }
  return { ...database, db };
}

/** For each link, some of its columns but not all, and none that is optional. */
function keysFor({ schema, optional }: Setting): Arbitrary<TestQuery["keys"]> {
  const key = (name: string): Arbitrary<number[]> => {
    const all = [...schema[name]!.keys()];
    const allowed = all.filter((column) => !optional?.[name]?.includes(column));
    const maxLength = Math.min(allowed.length, all.length - 1);
    return weighted<number[]>(
      [1, () => fc.constant([])],
      [maxLength > 0 && 3, () => fc.subarray(allowed, { minLength: 1, maxLength })],
    );
  };
  return recordOf(Object.keys(schema), key).map((keys) =>
    Object.fromEntries(Object.entries(keys).filter(([, columns]) => columns.length > 0)),
  );
}

/** Mostly `most` or a little less, and now and then anything down to `least`. */
function nearly(most: number, least: number): Arbitrary<number> {
  return weighted(
    [2, () => fc.integer({ min: least, max: most })],
    [3, () => fc.constant(Math.max(least, most - 1))],
    [4, () => fc.constant(most)],
  );
}

function variables(names: readonly string[], sorts: readonly string[]): Arbitrary<Variable[]> {
  return fc.tuple(
    ...names.map((name) =>
      fc.constantFrom(...sorts).map((sort): Variable => ({ kind: "variable", name, sort })),
    ),
  );
}

function query(options: ScenarioOptions, base: Setting): Arbitrary<TestQuery> {
  const { atoms = 6, lazy, live } = options;
  const most = options.free ?? (options.hubs ? 2 : 3);
  // It takes two variables to make a link.
  const widths = options.hubs ? fc.oneof(nearly(most, 0), fc.constant(most)) : nearly(most, 0);
  const head = widths.chain((width) =>
    variables(
      Array.from({ length: width }, (_, i) => "xyz"[i] ?? `x${i}`),
      base.sorts,
    ),
  );
  const defs = options.defs ? definitions(base) : fc.constant([]);
  return fc.tuple(head, defs, nearly(atoms, 1)).chain(([head, definitions, size]) => {
    const names = head.map(({ name }) => name);
    const relations = Object.keys(base.schema);
    return fc
      .tuple(
        formula(size, { ...base, definitions, scope: head }),
        options.orderBy && names.length > 0
          ? fc.shuffledSubarray(names, { minLength: 1 })
          : fc.constant(undefined),
        fc.option(fc.constantFrom(...relations), { freq: 2 }),
        options.keys ? keysFor(base) : fc.constant(undefined),
      )
      .map(([formula, order, extra, keys]) => {
        // Only a declaration or an atom can tell that a relation in `dist[...]` is not binary.
        const followed = [formula, ...definitions.map(({ body }) => body)]
          .flatMap(parts)
          .flatMap((each) => (each.kind === "distance" && each.relations) || []);
        const declared = relations.filter(
          (name) =>
            options.sorts ||
            options.optional ||
            name === extra ||
            keys?.[name] !== undefined ||
            (followed.includes(name) && base.schema[name]!.length !== 2),
        );
        const sorts = options.sorts ? { User: "number", Film: undefined } : {};
        const { schema, optional } = base;
        return {
          sorts,
          schema,
          optional,
          keys,
          lazy,
          live,
          declared,
          definitions,
          head,
          formula,
          order,
        };
      });
  });
}

/** Two defs. The second may call the first, and their names for variables collide with the query's. */
function definitions(base: Setting): Arbitrary<Definition[]> {
  const definition = (
    name: string,
    atoms: number,
    earlier: Definition[],
  ): Arbitrary<Definition[]> =>
    fc
      .constantFrom(["y", "x"], ["x", "u"], ["z"], ["x", "y", "z"], [])
      .chain((names) => variables(names, base.sorts))
      .chain((parameters) =>
        formula(atoms, { ...base, definitions: earlier, scope: parameters, depth: 1 }).map(
          (body) => [...earlier, { name, parameters, body }],
        ),
      );
  return fc
    .constantFrom([1, 2], [2, 3], [2, 2])
    .chain(([first, second]) =>
      definition("D1", first, []).chain((earlier) => definition("D2", second, earlier)),
    );
}

const integers = [0, 1, 2, 3, 4, 5, 7, 9];
const numbers = [-3, -0.5, -0, 1, 2, 2.5, 10, 2 ** 40];
const mixed = [-1, 0.5, 1, 2, 10, "", "1", "10", "2", "B", "a"];

/** Up to six elements of each sort. A row is present with a chance that falls with its arity. */
function database({ schema, optional, sorts }: Setting, density: number): Arbitrary<Database> {
  const values = (sort: string): Arbitrary<Value[]> =>
    fc
      .tuple(
        fc.constantFrom<Value[]>(
          integers,
          integers,
          integers,
          numbers,
          sort === "User" ? numbers : mixed,
        ),
        nearly(6, 1),
      )
      .chain(([pool, size]) => fc.shuffledSubarray(pool, { minLength: size, maxLength: size }));

  return fc.tuple(...sorts.map(values)).chain((pools) => {
    const element = (sort: string): Arbitrary<Value> =>
      fc.constantFrom(...pools[sorts.indexOf(sort)]!);
    // Rows are drawn with replacement, so they come unsorted and some repeat.
    const rows = (name: string): Arbitrary<(Value | null)[][]> => {
      const columns = schema[name]!;
      const cell = (sort: string, i: number): Arbitrary<Value | null> =>
        optional?.[name]?.includes(i) ? fc.option(element(sort), { freq: 3 }) : element(sort);
      const all = columns.reduce((n, sort) => n * pools[sorts.indexOf(sort)]!.length, 1);
      const chance = [0.5, 0.3 + density / 2, density, density ** 1.5][columns.length]!;
      const draws = -all * Math.log(1 - chance);
      const length = { minLength: Math.floor(draws * 0.7), maxLength: Math.ceil(draws * 1.3) };
      const filled = fc.array(fc.tuple(...columns.map(cell)), { ...length, size: "max" });
      return weighted<(Value | null)[][]>([1, () => fc.constant([])], [11, () => filled]);
    };
    const extra = (sort: string): Arbitrary<Value[]> =>
      fc.array(fc.oneof(element(sort), fc.constantFrom(6, 8)), { maxLength: 2 });
    const domain = sorts.length === 1 ? extra("Element") : recordOf(sorts, extra);
    return fc
      .tuple(recordOf(Object.keys(schema), rows), domain, fc.nat(2))
      .map(([db, domain, die]) => (die === 2 ? { db, domain } : { db }));
  });
}

function recordOf<T>(
  keys: readonly string[],
  value: (key: string) => Arbitrary<T>,
): Arbitrary<Record<string, T>> {
  return fc.record(Object.fromEntries(keys.map((key) => [key, value(key)])), {
    noNullPrototype: true,
  });
}
