/**
 * Turns conjunctions into nested loops, and formulas whose variables are bound into conditions.
 * Nothing is stored that can be tested in place:
 *
 *   E(x, z) & !exists y. E(x, y) & E(y, z)   =>   for x, for z in E[x]: unless (some y in E[x]: E(y, z))
 */
import {
  factorsOf,
  isNegatedLink,
  isOver,
  split,
  variablesOf,
  variablesOfAll,
  type Formula,
  type Literal,
  type Quantifier,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import { keyOver } from "../decompose/key.js";
import { isBulky } from "../decompose/names.js";
import { choose, isQuantified, nextVariable, type Choice, type Context } from "./choose.js";
import { allOf, when, type Condition, type Marks, type Probe, type Step } from "./ir.js";
import { locate, rowOf } from "./views.js";

/** An enclosing loop. Inner loops may ask for steps to run once for each of its values. */
type Frame = Readonly<{ variable: Variable; setup: (Step & { kind: "reset" })[] }>;

export type Scope = Readonly<{
  /** The parameters, then the variables of the enclosing loops. */
  bound: readonly Variable[];
  /** The enclosing loops, if rows may be marked in them. */
  frames: readonly Frame[] | undefined;
}>;

export const TOP: Scope = { bound: [], frames: [] };

export const given = (bound: readonly Variable[]): Scope => ({ bound, frames: undefined });

type Continuation = (later: readonly Formula[], scope: Scope) => readonly Step[];

export class Joiner {
  readonly context: Context;
  /** In `test` and enumeration no quantifier may be tested in place, as that costs d. */
  private readonly isConstantTime: boolean;
  private readonly probes = new Map<string, Probe>();

  constructor(context: Context, time: "constant" | "local") {
    this.context = context;
    this.isConstantTime = time === "constant";
  }

  /** The conjuncts, with those that are conjunctions themselves and have no table spelled out. */
  open(formula: Formula, width?: number): Formula[] {
    return factorsOf(formula).flatMap((item) => {
      if (item.kind === "and") return this.open(item, width);
      if (item.kind !== "literal" || !item.positive || !this.canInline(item.relation))
        return [item];
      const { relation, args } = item;
      // A def that is joined with other variables is read many times, and is worth its table.
      const isWorthOpening = relation.label === undefined || args.length === width;
      const isConjunction = relation.body.kind === "and" || relation.body.kind === "literal";
      return isWorthOpening && isConjunction
        ? this.open(this.context.algebra.unfold(item)!, width)
        : [item];
    });
  }

  canInline(relation: Relation): relation is Relation & { kind: "derived" } {
    return relation.kind === "derived" && !this.context.isStored(relation) && !isBulky(relation);
  }

  /** A loop over one variable, which tests all that it can. `isSearch`: it ends at a survivor. */
  loop(
    variable: Variable,
    items: readonly Formula[],
    scope: Scope,
    inner: Continuation,
    isSearch = false,
  ): Step {
    const choice = choose(this.context, variable, items, scope.bound);
    const frame: Frame = { variable, setup: [] };
    const within = {
      bound: [...scope.bound, variable],
      frames: scope.frames && [...scope.frames, frame],
    };
    const condition = this.all(choice.filters, within);
    const body = inner(choice.later, within);
    const culprit = choice.isFar ? culpritOf(choice, items, isSearch) : undefined;
    return {
      kind: "each",
      variable,
      source: choice.source,
      body: when(condition, [...frame.setup, ...body]),
      lapse: culprit && { culprit },
    };
  }

  /** The conjunction as one condition, cheap tests first. */
  all(items: readonly Formula[], scope: Scope): Condition {
    const conditions = allOf(items.map((item) => this.condition(item, scope)));
    if (conditions.kind !== "and") return conditions;
    return allOf(conditions.operands.toSorted((a, b) => costOf(a) - costOf(b)));
  }

  condition(formula: Formula, scope: Scope): Condition {
    switch (formula.kind) {
      case "literal":
        return this.literal(formula, scope);
      case "and":
        return this.all(formula.operands, scope);
      case "or":
        return { kind: "or", operands: formula.operands.map((f) => this.condition(f, scope)) };
      case "iff":
        return {
          kind: "iff",
          left: this.condition(formula.left, scope),
          right: this.condition(formula.right, scope),
        };
      case "exists": {
        const positive = { ...formula, positive: true };
        return withSign(formula.positive, this.bySize(positive) ?? this.inPlace(positive));
      }
    }
  }

  /** Whether some values of the variables satisfy the items, whose other variables are bound. */
  some(variables: readonly Variable[], items: readonly Formula[]): Condition {
    const body: Formula = { kind: "and", operands: items };
    const formula = variables.reduceRight<Formula>(
      (inner, variable) => ({ kind: "exists", positive: true, least: 1, variable, cases: [inner] }),
      body,
    );
    if (variables.length === 1) return this.condition(formula, given(variablesOf(formula)));
    return this.call(formula, 1, (scope) => this.search(variables, items, scope));
  }

  private inPlace(quantifier: Quantifier): Condition {
    const { variable, least, cases } = quantifier;
    return this.call(quantifier, least, (scope) =>
      cases.flatMap((body) => {
        const [known, open] = split(this.open(body), (f) => isOver(f, scope.bound));
        return when(this.all(known, scope), this.search([variable], open, scope));
      }),
    );
  }

  private call(
    formula: Formula,
    least: number,
    lower: (scope: Scope) => readonly Step[],
  ): Condition {
    const args = variablesOf(formula);
    const key = keyOver(formula, args);
    if (!this.probes.has(key))
      this.probes.set(key, { formula, parameters: args, least, steps: lower(given(args)) });
    const lapse = this.isConstantTime ? { culprit: formula } : undefined;
    return { kind: "probe", probe: this.probes.get(key)!, args, lapse };
  }

  private search(
    variables: readonly Variable[],
    items: readonly Formula[],
    scope: Scope,
  ): readonly Step[] {
    if (variables.length === 0) return [{ kind: "witness" }];
    const variable = nextVariable(variables, items, scope.bound);
    const others = variables.filter((other) => other !== variable);
    return [
      this.loop(variable, items, scope, (later, inner) => this.search(others, later, inner), true),
    ];
  }

  /** A quantifier over a bare row only asks how long that is. */
  private bySize(quantifier: Quantifier): Condition | undefined {
    const { variable, least, cases } = quantifier;
    if (cases.length !== 1) return undefined;
    const items = this.open(cases[0]!);
    const { source, filters, later } = choose(
      this.context,
      variable,
      items,
      variablesOfAll(items).filter((v) => v !== variable),
    );
    if (source.kind !== "row" || filters.length + later.length > 0) return undefined;
    return { kind: "enough", row: source.row, range: source.range, least };
  }

  private literal(literal: Literal, scope: Scope): Condition {
    const { relation, args, positive } = literal;
    if (this.canInline(relation) && this.isBetterInline(relation)) {
      return this.condition(this.context.algebra.unfold(literal)!, scope);
    }
    const compare = (
      operator: "=" | "<" | ">",
      right: (Condition & { kind: "compare" })["right"],
    ): Condition => withSign(positive, { kind: "compare", operator, left: args[0]!, right });
    if (relation.kind === "equal") return compare("=", args[1]!);
    if (relation.kind === "less") return compare("<", args[1]!);
    if (relation.kind === "constant") return compare(relation.operator, relation.constant);
    if (args.length === 0)
      return withSign(positive, { kind: "sentence", table: locate(relation).table });
    const variable = args.at(-1)!;
    return withSign(
      positive,
      this.byMarks(literal, scope) ?? {
        kind: "member",
        row: rowOf(literal, args, variable),
        variable,
      },
    );
  }

  /** A quantified color or sentence takes one pass to store, and then costs nothing to test. */
  private isBetterInline(relation: Relation & { kind: "derived" }): boolean {
    const { body, head } = relation;
    if (body.kind === "exists" && head.length === 0 && this.bySize(body)) return true;
    return !isQuantified(relation) || (head.length > 1 && !this.isConstantTime);
  }

  /** Marks the outer variable's row where it is probed often enough to repay that. */
  private byMarks(literal: Literal, { frames = [] }: Scope): Condition | undefined {
    const depths = literal.args.map((arg) => frames.findIndex(({ variable }) => variable === arg));
    const [outer, inner] = [Math.min(...depths), Math.max(...depths)];
    if (depths.length !== 2 || outer < 0 || (outer > 0 && inner - outer < 2)) return undefined;
    const { setup, variable: owner } = frames[outer]!;
    const { variable } = frames[inner]!;
    const row = rowOf(literal, [owner], variable);
    const isSame = (marks: Marks): boolean =>
      marks.kind === "row" &&
      marks.row.view.kind === "trie" &&
      row.view.kind === "trie" &&
      marks.row.view.table === row.view.table &&
      marks.row.view.columns.join() === row.view.columns.join();
    if (!setup.some(({ marks }) => isSame(marks)))
      setup.push({ kind: "reset", marks: { kind: "row", row, variable } });
    return { kind: "marked", marks: setup.find(({ marks }) => isSame(marks))!.marks, variable };
  }
}

const withSign = (positive: boolean, operand: Condition): Condition =>
  positive ? operand : { kind: "not", operand };

function costOf(condition: Condition): number {
  switch (condition.kind) {
    case "probe":
      return 100;
    case "member":
      return 1 + condition.row.prefix.length;
    case "not":
      return costOf(condition.operand);
    case "and":
    case "or":
      return condition.operands.reduce((most, operand) => Math.max(most, costOf(operand)), 0);
    case "iff":
      return Math.max(costOf(condition.left), costOf(condition.right));
    default:
      return 1;
  }
}

/** A search through a color is short if only killers can reject a value. Any other loop takes n. */
function culpritOf(
  { filters, later }: Choice,
  items: readonly Formula[],
  isSearch: boolean,
): Formula | undefined {
  const rejecting = [...filters, ...later].filter((f) => !isNegatedLink(f));
  if (isSearch) return rejecting[0];
  return { kind: "and", operands: items };
}
