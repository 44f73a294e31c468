/** Writes a test query as a `.fo` file, leaning on precedence and on inference as a user would. */
import { free } from "./scenario.js";
import type { Argument, Formula, TestQuery, Variable } from "./scenario.js";

/** Each operator's spellings; a style is an index into these lists. */
const spellings = {
  not: ["!", "¬", "not ", "~", "NOT "],
  and: ["&", "∧", "and", "&&", "AND"],
  or: ["|", "∨", "or", "||", "OR"],
  implies: ["->", "→", "implies", "->", "IMPLIES"],
  iff: ["<->", "↔", "iff", "<->", "IFF"],
  exists: ["exists", "∃", "exists", "exists", "EXISTS"],
  forall: ["forall", "∀", "forall", "forall", "FORALL"],
} as const;

export const styles = spellings.not.length;

const tightness = { iff: 1, implies: 2, or: 3, and: 4 } as const;
const unary = 5;

export function toSource(query: TestQuery, style: number = 0): string {
  const { sorts, schema, optional, keys, lazy, live, declared, definitions, head, formula, order } =
    query;
  const rule = (name: string, variables: readonly Variable[], body: Formula): string =>
    `${name}(${variables.map((each) => binder(each, body)).join(", ")}) := ${text(body, style)}`;
  const columns = (name: string): string[] =>
    schema[name]!.map(
      (sort, i) =>
        `${keys?.[name]?.includes(i) ? "key " : ""}c${i}${optional?.[name]?.includes(i) ? "?" : ""}${sort in sorts ? `: ${sort}` : ""}`,
    );
  const canBeBare = free(formula).join() === head.map((each) => binder(each, formula)).join();
  return [
    ...Object.entries(sorts).map(([name, type]) => `sort ${name}${type ? `: ${type}` : ""}`),
    ...declared.map((name) => `relation ${name}(${columns(name).join(", ")})`),
    ...definitions.map(({ name, parameters, body }) => `def ${rule(name, parameters, body)}`),
    canBeBare && !lazy && !live
      ? text(formula, style)
      : `${lazy ? "lazy " : live ? "live " : ""}query ${rule("q", head, formula)}`,
    ...(order ? [`order by ${order.join(", ")}`] : []),
  ].join("\n");
}

/** `least` is the loosest connective that needs no parentheses; if `last`, nothing follows. */
function text(formula: Formula, style: number, least = 0, last = true): string {
  const grouped = (): string => `(${text(formula, style)})`;
  switch (formula.kind) {
    case "truth":
      return String(formula.value);
    case "atom":
    case "call":
      return `${formula.name}(${formula.args.map(term).join(", ")})`;
    case "compare":
      return `${term(formula.left)} ${formula.operator} ${term(formula.right)}`;
    case "distance": {
      const { relations, from, to, operator, bound } = formula;
      const list = relations ? `[${relations.join(", ")}]` : "";
      return `dist${list}(${term(from)}, ${term(to)}) ${operator} ${bound}`;
    }
    case "not":
      return spellings.not[style] + text(formula.operand, style, unary, last);
    case "and":
    case "or":
    case "implies":
    case "iff": {
      const own = tightness[formula.kind];
      if (own < least) return grouped();
      const left = text(formula.left, style, formula.kind === "implies" ? own + 1 : own, false);
      return `${left} ${spellings[formula.kind][style]} ${text(formula.right, style, own, last)}`;
    }
    case "exists":
    case "forall":
    case "counting": {
      const word =
        formula.kind === "counting"
          ? spellings.exists[style] + formula.operator + formula.bound
          : spellings[formula.kind][style];
      const prefix = `${word} ${binder(formula.variable, formula.body)}`;
      if (style % 2 === 1) return `${prefix} ${text(formula.body, style, unary, last)}`;
      return last ? `${prefix}. ${text(formula.body, style)}` : grouped();
    }
  }
}

function term(argument: Argument): string {
  if (argument.kind === "wildcard") return "_";
  if (argument.kind === "null") return "null";
  return argument.kind === "variable" ? argument.name : JSON.stringify(argument.value);
}

/** The sort is written only where no atom gives it. */
function binder({ name, sort }: Variable, body: Formula): string {
  const given = sort === "Element" || free(body, ({ kind }) => kind === "atom").includes(name);
  return given ? name : `${name}: ${sort}`;
}
