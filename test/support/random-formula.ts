/** Random well-sorted formulas of an exact number of atoms. */
import fc, { type Arbitrary } from "fast-check";
import { parts } from "./scenario.js";
import type {
  Argument,
  Comparison,
  Definition,
  Formula,
  Schema,
  Term,
  TestQuery,
  Variable,
} from "./scenario.js";

export type Setting = Readonly<{
  schema: Schema;
  optional?: TestQuery["optional"];
  sorts: readonly string[];
  definitions: readonly Definition[];
  order: boolean;
  distance: boolean;
  counting: boolean;
  /** Whether to favour links through a quantified variable. */
  hubs?: boolean | undefined;
  /** The variables in reach, innermost last. */
  scope: readonly Variable[];
  /** How many more quantifiers may nest. */
  depth: number;
}>;

/** A choice by weight. A weight of 0 or `false` leaves a choice out, and it is never built. */
export function weighted<T>(...choices: [number | false, () => Arbitrary<T>][]): Arbitrary<T> {
  return fc.oneof(
    ...choices.flatMap(([weight, make]) =>
      weight ? { weight, arbitrary: fc.constant(undefined).chain(make) } : [],
    ),
  );
}

const anyComparison = fc.constantFrom<Comparison>("<=", ">", "<", ">=", "=", "!=");

/** A call counts as its def's atoms, and as its def's quantifiers. */
export function formula(atoms: number, setting: Setting): Arbitrary<Formula> {
  const { scope, depth } = setting;
  const callable = setting.definitions.filter((definition) => {
    const size = expandedSize(definition.body, setting.definitions);
    return size.atoms === atoms && size.quantifiers <= depth;
  });
  const positive = weighted<Formula>(
    [atoms === 1 && 20, () => leaf(setting)],
    [
      setting.hubs === true && atoms >= 2 && atoms <= 3 && depth > 0 && scope.length > 1 && 16,
      () => linked(atoms, setting),
    ],
    [atoms > 1 && 12, () => binary(atoms, setting)],
    [
      callable.length > 0 && 14,
      () => fc.constantFrom(...callable).chain((each) => call(each, scope)),
    ],
    [
      depth > 0 && (scope.length === 0 ? 100 : atoms === 1 ? 2 : 4),
      () => quantified(atoms, setting),
    ],
  );
  return weighted<Formula>(
    [atoms === 1 ? 2 : 4, () => positive],
    [1, () => positive.map((operand) => ({ kind: "not", operand }))],
  );
}

function expandedSize(
  body: Formula,
  definitions: readonly Definition[],
): { atoms: number; quantifiers: number } {
  const expand = (each: Formula): Formula[] =>
    each.kind === "call"
      ? parts(definitions.find(({ name }) => name === each.name)!.body).flatMap(expand)
      : [each];
  const all = parts(body).flatMap(expand);
  return {
    atoms: all.filter((each) => parts(each).length === 1).length,
    quantifiers: all.filter((each) => "body" in each).length,
  };
}

function binary(atoms: number, setting: Setting): Arbitrary<Formula> {
  return fc.integer({ min: 1, max: atoms - 1 }).chain((onLeft) =>
    fc.record(
      {
        kind: fc.constantFrom("and", "and", "and", "and", "or", "or", "implies", "iff"),
        left: formula(onLeft, setting),
        right: formula(atoms - onLeft, setting),
      },
      { noNullPrototype: true },
    ),
  );
}

function quantified(atoms: number, setting: Setting): Arbitrary<Formula> {
  const { scope, depth, sorts } = setting;
  const name = weighted(
    [6, () => fc.constant("wvu"[depth - 1]!)],
    [scope.length > 0 && 1, () => fc.constantFrom(...scope.map((each) => each.name))],
  );
  return fc.tuple(name, fc.constantFrom(...sorts)).chain(([name, sort]) => {
    const variable: Variable = { kind: "variable", name, sort };
    const inner = [...scope.filter((each) => each.name !== name), variable];
    const body = formula(atoms, { ...setting, scope: inner, depth: depth - 1 });
    return weighted<Formula>(
      [1, () => body.map((body) => ({ kind: "exists", variable, body }))],
      [1, () => body.map((body) => ({ kind: "forall", variable, body }))],
      [setting.counting && 1, () => counted(variable, body)],
    );
  });
}

/** `exists w. R(x, w) & S(y, w)`, or a count of such `w`. A third atom says more about `w`. */
function linked(atoms: number, setting: Setting): Arbitrary<Formula> {
  const { schema, scope, depth, sorts } = setting;
  const joining = (end: Variable, middle: Variable): Arbitrary<Formula> =>
    fc.constantFrom(
      ...Object.entries(schema).flatMap(([name, columns]) =>
        columns.flatMap((first, i) =>
          columns.flatMap((second, j): Formula[] => {
            if (i === j || first !== end.sort || second !== middle.sort) return [];
            const args = columns.map((sort, at): Argument =>
              at === i ? end : at === j ? middle : { kind: "wildcard", sort },
            );
            return [{ kind: "atom", name, args }];
          }),
        ),
      ),
    );
  const ends = fc.shuffledSubarray([...scope], { minLength: 2, maxLength: 2 });
  return fc.tuple(ends, fc.constantFrom(...sorts)).chain(([ends, sort]) => {
    // No other binder has this name, so it hides neither end.
    const variable: Variable = { kind: "variable", name: `m${depth}`, sort };
    const extra =
      atoms > 2 ? [formula(1, { ...setting, scope: [...ends, variable], depth: 0 })] : [];
    const body = fc
      .tuple(...ends.map((end) => joining(end, variable)), ...extra)
      .map((all) => all.reduce((left, right) => ({ kind: "and", left, right })));
    return weighted<Formula>(
      [3, () => body.map((body) => ({ kind: "exists", variable, body }))],
      [setting.counting && 1, () => counted(variable, body)],
    );
  });
}

function counted(variable: Variable, body: Arbitrary<Formula>): Arbitrary<Formula> {
  return fc
    .tuple(anyComparison, fc.constantFrom(1, 2, 2, 3, 0), body)
    .map(([operator, bound, body]) => ({ kind: "counting", operator, bound, variable, body }));
}

function leaf(setting: Setting): Arbitrary<Formula> {
  const hasVariable = setting.scope.length > 0;
  return weighted<Formula>(
    [40, () => atom(setting)],
    [hasVariable && 6, () => comparison(fc.constantFrom("=", "!="), setting)],
    [
      hasVariable && setting.order && 9,
      () => comparison(fc.constantFrom("<", "<=", ">", ">="), setting),
    ],
    [hasVariable && setting.distance && 9, () => distance(setting)],
    [1, () => fc.boolean().map((value) => ({ kind: "truth", value }))],
  );
}

function atom({ schema, optional, scope }: Setting): Arbitrary<Formula> {
  const weightOfArity = [1, 8, 16, 10];
  return weighted(
    ...Object.entries(schema).map(([name, columns]): [number, () => Arbitrary<Formula>] => [
      weightOfArity[columns.length]!,
      () =>
        argumentList(columns, scope, optional?.[name]).map((args) => ({
          kind: "atom",
          name,
          args,
        })),
    ]),
  );
}

function call({ name, parameters }: Definition, scope: readonly Variable[]): Arbitrary<Formula> {
  const sorts = parameters.map(({ sort }) => sort);
  return argumentList(sorts, scope).map((args) => ({ kind: "call", name, args }));
}

function argumentList(
  sorts: readonly string[],
  scope: readonly Variable[],
  optional: readonly number[] = [],
): Arbitrary<Argument[]> {
  return sorts.reduce<Arbitrary<Argument[]>>(
    (before, sort, i) =>
      before.chain((args) =>
        weighted<Argument>(
          [15, () => term(sort, scope, args)],
          [optional.includes(i) ? 4 : 1, () => fc.constant({ kind: "wildcard", sort })],
          [optional.includes(i) && 4, () => fc.constant({ kind: "null", sort })],
        ).map((next) => [...args, next]),
      ),
    fc.constant([]),
  );
}

/** Favours the innermost variable, so that quantifiers matter, and variables not yet in the atom. */
function term(
  sort: string,
  scope: readonly Variable[],
  before: readonly Argument[],
): Arbitrary<Term> {
  const values = sort === "User" ? [1, 2, 0, 4] : [1, 1, 2, 2, 0, 4, "a"];
  return weighted<Term>(
    ...scope.map((variable, i): [number | false, () => Arbitrary<Term>] => [
      variable.sort === sort &&
        (before.includes(variable) ? 3 : isInnermostBound(variable, i) ? 24 : 14),
      () => fc.constant(variable),
    ]),
    [2, () => fc.constantFrom(...values).map((value) => ({ kind: "constant", value, sort }))],
  );

  function isInnermostBound({ name }: Variable, i: number): boolean {
    return i === scope.length - 1 && "uvw".includes(name);
  }
}

function comparison(operators: Arbitrary<Comparison>, { scope }: Setting): Arbitrary<Formula> {
  return fc.constantFrom(...scope).chain((variable) =>
    fc
      .tuple(operators, term(variable.sort, scope, [variable]), fc.boolean())
      .map(([operator, other, swap]) => {
        const [left, right] = swap ? [other, variable] : [variable, other];
        return { kind: "compare", operator, left, right };
      }),
  );
}

function distance({ schema, scope, sorts }: Setting): Arbitrary<Formula> {
  const links = Object.keys(schema).filter((name) => schema[name]!.length > 1);
  const relations = fc.option(fc.subarray(links, { minLength: 1, maxLength: 2 }), {
    nil: undefined,
    freq: 3,
  });
  return fc.constantFrom(...scope).chain((from) => {
    // With several sorts, nothing would say which one a constant has.
    const to: Arbitrary<Term> =
      sorts.length > 1 ? fc.constantFrom(...scope) : term(from.sort, scope, [from]);
    return fc
      .tuple(relations, to, anyComparison, fc.constantFrom(1, 2, 2, 3, 0))
      .map(([relations, to, operator, bound]) => ({
        kind: "distance",
        relations,
        from,
        to,
        operator,
        bound,
      }));
  });
}
