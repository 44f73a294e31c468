/** Checks a parsed file against the definition of Gaifman normal form. Throws at the first fault. */
import { printFormula } from "../../compiler/check/print.js";
import type { Argument, Formula, Query, Variable } from "../../compiler/check/query.js";
import { argumentsOf, children } from "../../compiler/check/walk.js";

/** How far from the free variables each variable may be. Those that are absent are free. */
type Depths = ReadonlyMap<Argument, number>;

function demand(condition: boolean, fault: string, formula: Formula): asserts condition {
  if (!condition) throw new Error(`${fault}: ${printFormula(formula)}`);
}

const conjunctsOf = (formula: Formula): Formula[] =>
  formula.kind === "and" ? formula.operands.flatMap(conjunctsOf) : [formula];

export function checkShape(query: Query): void {
  const edgeRelations = query.relations.filter(({ columns }) => columns.length > 1);
  const hasWideRows = edgeRelations.some(({ columns }) => columns.length > 2);
  const isGaifmanDistance = (f: Formula): f is Formula & { kind: "distance" } =>
    f.kind === "distance" && edgeRelations.every((relation) => f.relations.includes(relation));

  function combination(formula: Formula): void {
    if (["not", "and", "or", "implies", "iff"].includes(formula.kind))
      children(formula).forEach(combination);
    else if (formula.kind === "call" && formula.args.length === 0)
      sentence(formula.definition.body);
    else if (formula.kind !== "atom" || formula.args.length > 0) radius(formula, new Map());
  }

  function sentence(formula: Formula): void {
    demand(formula.kind === "exists", "not a basic local sentence", formula);
    const witnesses = formula.variables;
    const conjuncts = conjunctsOf(formula.body).filter((f) => f.kind !== "truth" || !f.value);
    const gaps = conjuncts.filter(isGaifmanDistance);
    const properties = conjuncts.filter((f) => !isGaifmanDistance(f));

    const gap = gaps[0]?.bound ?? Infinity;
    witnesses.forEach((to, at) => {
      demand(to.sort === witnesses[0]!.sort, "witnesses of two sorts", formula);
      for (const from of witnesses.slice(0, at)) {
        const isApart = gaps.some(
          (f) => f.from === from && f.to === to && f.operator === ">" && f.bound === gap,
        );
        demand(isApart && gap % 2 === 0, "not scattered", formula);
      }
    });
    demand(
      2 * gaps.length === witnesses.length * (witnesses.length - 1),
      "a stray distance",
      formula,
    );
    if (properties.length === 0) return;

    demand(properties.length === witnesses.length, "not one formula for each witness", formula);
    const texts = properties.map((property, at) => spell(property, witnesses[at]!));
    demand(new Set(texts).size === 1, "different formulas for the witnesses", formula);
    demand(2 * radius(properties[0]!, new Map()) <= gap, "witnesses too close", formula);
  }

  /** A literal's text, with a star for the witness, which must be its only variable. */
  function spell(formula: Formula, witness: Variable): string {
    if (formula.kind === "not") return `!${spell(formula.operand, witness)}`;
    const variables = argumentsOf(formula).filter((term) => term.kind === "variable");
    demand(
      variables.length > 0 && variables.every((v) => v === witness),
      "not about its witness",
      formula,
    );
    const star = (term: Argument): Argument =>
      term === witness ? { ...witness, name: "*" } : term;
    if (formula.kind === "compare")
      return printFormula({ ...formula, left: star(formula.left) as Variable });
    demand("args" in formula, "not a literal", formula);
    return printFormula({ ...formula, args: formula.args.map(star) });
  }

  /** The radius of a neighborhood that decides a local formula. */
  function radius(formula: Formula, depths: Depths): number {
    const depthOf = (term: Argument): number => depths.get(term) ?? 0;
    const terms = argumentsOf(formula);
    const variables = terms.filter((term) => term.kind === "variable");
    demand(
      terms.every((term) => term.kind !== "wildcard"),
      "a hidden quantifier",
      formula,
    );
    switch (formula.kind) {
      case "atom":
        demand(variables.length > 0, "a sentence in a local formula", formula);
        return variables.length < terms.length ? Math.min(...variables.map(depthOf)) + 1 : 0;
      case "call": {
        demand(
          terms.length > 0 && variables.length === terms.length,
          "a call with no center",
          formula,
        );
        const { parameters, body } = formula.definition;
        return radius(body, new Map(parameters.map((v, at) => [v, depthOf(terms[at]!)])));
      }
      case "distance": {
        demand(variables.length === 2, "a distance to a constant", formula);
        const longest =
          formula.bound - (formula.operator === "<" || formula.operator === ">=" ? 1 : 0);
        const middle = (depthOf(formula.from) + depthOf(formula.to) + longest) / 2;
        return hasWideRows ? Math.ceil(middle) : Math.floor(middle);
      }
      case "exists":
      case "forall":
      case "counting": {
        const [variable, second] =
          formula.kind === "counting" ? [formula.variable] : formula.variables;
        demand(formula.kind !== "forall" && second === undefined, "not one `exists`", formula);
        const [guard, ...rest] = conjunctsOf(formula.body);
        const reaches = (guard!.kind === "or" ? guard!.operands : [guard!]).map((ball) => {
          demand(isGaifmanDistance(ball) && ball.operator === "<=", "not bounded", formula);
          demand(
            ball.to === variable && ball.from !== variable && ball.from.kind === "variable",
            "no center",
            formula,
          );
          return depthOf(ball.from) + ball.bound;
        });
        const inner = new Map([...depths, [variable!, Math.max(...reaches)]]);
        return Math.max(...reaches, ...rest.map((f) => radius(f, inner)));
      }
      default:
        return Math.max(0, ...children(formula).map((f) => radius(f, depths)));
    }
  }

  combination(query.body);
}
