/** Prints checked formulas and queries in ASCII spellings, as text that parses to the same meaning. */
import type {
  Argument,
  Definition,
  Formula,
  InputRelation,
  Null,
  Query,
  Sort,
  Variable,
} from "./query.js";
import { argumentsOf, mentionedVariables, subformulas } from "./walk.js";

/** Each bound variable's printed name, where it differs from its own or may. */
type Names = ReadonlyMap<Variable, string>;

type Place = Readonly<{
  /** A connective that binds less tightly than this needs parentheses. */
  level: number;
  /** Whether the formula ends here, so that a quantifier's body cannot run on. */
  last: boolean;
  names: Names;
  /** Whether to write `: Element`, which is otherwise left to inference. */
  explicit: boolean;
}>;

const levels = { iff: 0, implies: 1, or: 2, and: 3, not: 4 } as const;
const symbols = { iff: " <-> ", implies: " -> ", or: " | ", and: " & " } as const;

export function printTerm(term: Argument | Null): string {
  if (term.kind === "null") return "null";
  if (term.kind === "wildcard") return "_";
  if (term.kind === "variable") return term.name;
  if (typeof term.value !== "string") return String(term.value);
  // JSON leaves these two raw, but they end a line in a JavaScript comment.
  return JSON.stringify(term.value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

/** One line. A bound variable gets primes if its name would capture another variable. */
export function printFormula(formula: Formula): string {
  return print(formula, { level: 0, last: true, names: new Map(), explicit: false });
}

function print(formula: Formula, place: Place): string {
  const term = (each: Argument | Null): string =>
    (each.kind === "variable" && place.names.get(each)) || printTerm(each);
  const grouped = (): string => `(${print(formula, { ...place, level: 0, last: true })})`;

  switch (formula.kind) {
    case "truth":
      return String(formula.value);
    case "atom":
      return `${formula.relation.name}(${formula.args.map(term).join(", ")})`;
    case "call":
      return `${formula.definition.name}(${formula.args.map(term).join(", ")})`;
    case "compare":
      // `!x = y` parses as meant, but does not read so.
      if (place.level === levels.not) return grouped();
      return `${term(formula.left)} ${formula.operator} ${term(formula.right)}`;
    case "distance": {
      if (place.level === levels.not) return grouped();
      const { relations, from, to, operator, bound } = formula;
      const list =
        relations.length === 0 ? "" : `[${relations.map(({ name }) => name).join(", ")}]`;
      return `dist${list}(${term(from)}, ${term(to)}) ${operator} ${bound}`;
    }
    case "not":
      return `!${print(formula.operand, { ...place, level: levels.not })}`;
    case "and":
    case "or":
    case "implies":
    case "iff": {
      const operands = "operands" in formula ? formula.operands : [formula.left, formula.right];
      if (operands.length === 0) return String(formula.kind === "and");
      if (operands.length === 1) return print(operands[0]!, place);
      const level = levels[formula.kind];
      if (level < place.level) return grouped();
      return operands
        .map((operand, i) => {
          if (i === operands.length - 1) return print(operand, { ...place, level });
          // The arrows group to the right.
          return print(operand, {
            ...place,
            level: "left" in formula ? level + 1 : level,
            last: false,
          });
        })
        .join(symbols[formula.kind]);
    }
    case "exists":
    case "forall":
    case "counting": {
      const variables = formula.kind === "counting" ? [formula.variable] : formula.variables;
      if (variables.length === 0) return print(formula.body, place);
      if (!place.last) return grouped();
      const word =
        formula.kind === "counting" ? `exists${formula.operator}${formula.bound}` : formula.kind;
      const inner = { ...place, level: 0, names: bind(variables, formula.body, place.names) };
      return `${word} ${binders(variables, inner)}. ${print(formula.body, inner)}`;
    }
  }
}

/** Names the variables apart from each other, and from the outer variables that the body uses. */
function bind(variables: readonly Variable[], body: Formula, outer: Names): Names {
  const used = mentionedVariables(body);
  for (const each of subformulas(body)) {
    if (each.kind === "counting") used.delete(each.variable);
    else if ("variables" in each) each.variables.forEach((variable) => used.delete(variable));
  }
  for (const variable of variables) used.delete(variable);

  const taken = new Set([...used].map((variable) => outer.get(variable) ?? variable.name));
  if (variables.some((each) => wouldReadAsNull(each, body))) taken.add("null");
  return new Map([...outer, ...variables.map((each) => [each, claim(each.name, taken)] as const)]);
}

/** A variable may be called `null`, and reach an optional column when a def is expanded. */
function wouldReadAsNull(variable: Variable, body: Formula): boolean {
  const fillsOptional = (each: Formula): boolean =>
    each.kind === "atom" &&
    each.args.some((arg, i) => arg === variable && each.relation.columns[i]!.optional);
  return variable.name === "null" && subformulas(body).some(fillsOptional);
}

function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  while (taken.has(name)) name += "'";
  taken.add(name);
  return name;
}

function binders(variables: readonly Variable[], { names, explicit }: Place): string {
  return variables.map((each) => annotated(names.get(each)!, each.sort, explicit)).join(", ");
}

function annotated(name: string, sort: Sort, explicit: boolean): string {
  return explicit || sort.name !== "Element" ? `${name}: ${sort.name}` : name;
}

/**
 * A whole file. Relations and constants add to the domain even where no formula mentions them, as
 * after a rewrite of the body, so those are kept by a declaration or a def of their own.
 */
export function printQuery(query: Query): string {
  const sorts = query.sorts.filter(({ name }) => name !== "Element");
  const bodies = [...query.definitions.map(({ body }) => body), query.body].flatMap(subformulas);
  const inAtoms = new Set(bodies.flatMap((each) => (each.kind === "atom" ? each.relation : [])));

  function placeFor(head: readonly Variable[], body: Formula): Place {
    return { level: 0, last: true, names: bind(head, body, new Map()), explicit: sorts.length > 0 };
  }
  function rule({ name, parameters, body }: Definition): string {
    const place = placeFor(parameters, body);
    return `${name}(${binders(parameters, place)}) := ${print(body, place)}`;
  }

  const { names } = placeFor(query.head, query.body);
  const lines = [
    ...sorts.map(({ name, type }) => `sort ${name}${type === "element" ? "" : `: ${type}`}`),
    ...query.relations.filter((each) => each.declared || !inAtoms.has(each)).map(declaration),
    ...[...query.definitions, ...keepConstants(query, bodies)].map((each) => `def ${rule(each)}`),
    ...(query.doc === undefined ? [] : docComment(query.doc)),
    `${query.lazy ? "lazy " : query.live ? "live " : ""}query ${rule({ name: query.name ?? "q", parameters: query.head, body: query.body })}`,
    ...(query.order?.length
      ? [`order by ${query.order.map((each) => names.get(each)).join(", ")}`]
      : []),
  ];
  return `${lines.join("\n")}\n`;
}

function declaration({ name, columns }: InputRelation): string {
  const list = columns.map(({ name, key, optional, sort }, i) =>
    annotated(`${key ? "key " : ""}${name ?? `column${i + 1}`}${optional ? "?" : ""}`, sort, false),
  );
  return `relation ${name}(${list.join(", ")})`;
}

/** For each sort, a def that lists the constants which no formula mentions. */
function keepConstants(query: Query, formulas: readonly Formula[]): Definition[] {
  const mentioned = new Set(formulas.flatMap(argumentsOf));
  const taken = new Set([...query.relations, ...query.definitions].map(({ name }) => name));
  const lost = query.constants.filter((constant) => !mentioned.has(constant));
  const { span } = query.body;
  return [...new Set(lost.map(({ sort }) => sort))].map((sort) => {
    const left: Variable = { kind: "variable", name: "x", sort };
    const operands = lost
      .filter((constant) => constant.sort === sort)
      .map((right): Formula => ({ kind: "compare", operator: "=", left, right, span }));
    const name = claim(`${sort.name}Constant`, taken);
    return { name, parameters: [left], body: { kind: "or", operands, span } };
  });
}

function docComment(doc: string): string[] {
  const lines = doc.replaceAll("*/", "* /").split("\n");
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}
