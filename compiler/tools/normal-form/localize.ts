/**
 * Gaifman's theorem, by induction: each quantifier, innermost first, has its sentences moved out,
 * and then is either bounded as it stands or has far witnesses. Needs a folded formula.
 *
 *   exists y. E(x, y) & (A(y) | S())   =>   S() & (exists y. dist(x, y) <= 1 & E(x, y))
 *                                           | !S() & (exists y. dist(x, y) <= 1 & E(x, y) & A(y))
 */
import { limits, type Query } from "../../facade.js";
import {
  factorsOf,
  FALSE,
  isFalse,
  isOptional,
  keyOf,
  mentions,
  signed,
  split,
  variablesOf,
  type Formula,
  type Literal,
  type Quantifier,
  type Relation,
  type Variable,
} from "../../decompose/index.js";
import type { Binder, Builder } from "./builder.js";
import { TooLarge } from "./effort.js";
import { removeFar } from "./far.js";
import { atomsOf, hasSentence, sizeOf } from "./local.js";
import { splitOnSentences } from "./sentences.js";
import { Ties } from "./ties.js";

export class Localizer {
  private readonly builder: Builder;
  private readonly ties: Ties;
  /** How many relations make up the Gaifman graph. */
  private readonly edgeRelations: number;
  private readonly known = new Map<string, Formula>();

  constructor(builder: Builder, { relations }: Query) {
    this.builder = builder;
    this.ties = new Ties(builder);
    this.edgeRelations = relations.filter(({ columns }) => columns.length > 1).length;
  }

  localize(formula: Formula): Formula {
    if (formula.kind !== "literal" && formula.kind !== "exists")
      return withinLimit(this.builder.rebuild(formula, (f) => this.localize(f)));
    this.builder.effort.step(sizeOf(formula));
    const piece = { ...formula, positive: true };
    const key = keyOf(piece);
    if (!this.known.has(key))
      this.known.set(key, piece.kind === "literal" ? this.literal(piece) : this.quantifier(piece));
    return signed(this.known.get(key)!, formula.positive);
  }

  /** Brings out the quantifiers that a literal hides. */
  private literal(literal: Literal): Formula {
    const { builder } = this;
    const { relations } = builder.algebra;
    const { relation, args } = literal;
    switch (relation.kind) {
      case "derived": {
        const local = this.localize(builder.algebra.unfold(literal)!);
        return relation.label === undefined ? local : this.keepDef(local, relation.label, args);
      }
      case "selection":
        return this.selection(literal, relation);
      case "near": {
        const [from, to] = args as [Variable, Variable];
        if (relation.through.length === 0)
          return from.sort === to.sort ? relations.equal(from, to) : FALSE;
        const followsAll = new Set(relation.through).size === this.edgeRelations;
        return followsAll ? builder.near(from, to, relation.radius) : literal;
      }
      case "ball": {
        // A variable shows the constant's sort, which `dist` would leave to inference.
        const { through, radius, center } = relation;
        const variable = relations.variable("c", center.sort);
        const near = this.localize(relations.near(through, radius, args[0]!, variable));
        const body = builder.and([relations.constant(variable, "=", center), near]);
        return this.quantify({ variable, least: 1 }, body);
      }
      default:
        return literal;
    }
  }

  /**
   * Each `_` becomes a variable, unless its column is optional. An atom that then has no variable
   * gets one for a constant, or else splits on whether a cell is missing.
   */
  private selection(literal: Literal, relation: Relation & { kind: "selection" }): Formula {
    const { relations } = this.builder.algebra;
    const { source, pattern } = relation;
    const terms = pattern.map((entry) => (typeof entry === "number" ? literal.args[entry] : entry));
    const gap = terms.findIndex((term, at) => term === undefined && !isOptional(source, at));
    if (gap < 0 && literal.args.length > 0) return literal;

    const constant = terms.findIndex((term) => term?.kind === "constant");
    const at = [gap, constant, terms.indexOf(undefined)].find((found) => found >= 0);
    if (at === undefined) return literal;
    const variable = relations.variable(source.head[at]!.name, source.head[at]!.sort);
    const atom = this.localize(relations.select(source, terms.with(at, variable)));
    const [center] = literal.args.toSorted((a, b) => a.id - b.id);
    if (center !== undefined)
      return this.builder.bounded({ variable, least: 1 }, new Map([[center, 1]]), atom);
    const term = terms[at];
    const value = term?.kind === "constant" ? [relations.constant(variable, "=", term)] : [];
    const present = this.quantify({ variable, least: 1 }, this.builder.and([...value, atom]));
    if (term !== undefined || !isOptional(source, at)) return present;
    const missing = relations.select(source, terms.with(at, { kind: "null" }));
    return this.builder.or([present, this.localize(missing)]);
  }

  /** A def of the user's keeps its name where it comes out as one local piece. */
  private keepDef(local: Formula, name: string, args: readonly Variable[]): Formula {
    if (hasSentence(local) || args.length === 0 || variablesOf(local).length < args.length)
      return local;
    const piece = args.length === 1 ? this.builder.color(local, args[0]!) : local;
    return this.builder.cast(piece, { kind: "def", name }, args);
  }

  private quantifier(quantifier: Quantifier): Formula {
    try {
      const body = this.builder.or(quantifier.cases.map((f) => this.localize(f)));
      return withinLimit(this.quantify(quantifier, body));
    } catch (error) {
      if (error instanceof TooLarge) error.origin ??= quantifier.origin;
      throw error;
    }
  }

  private quantify(binder: Binder, body: Formula): Formula {
    const { builder } = this;
    const { variable, least } = binder;
    if (isFalse(body)) return FALSE;
    const [inside, outside] = split(factorsOf(body), (f) => mentions(f, variable));
    if (outside.length > 0)
      return builder.and([...outside, this.quantify(binder, builder.and(inside))]);

    const balls = hasSentence(body) ? undefined : this.ties.ballsOf(variable, body);
    if (balls !== undefined) return builder.bounded(binder, balls, body);
    const isProperty = !hasSentence(body) && variablesOf(body).length === 1;
    if (least === 1 && body.kind === "or" && !isProperty)
      return builder.or(body.operands.map((f) => this.quantify(binder, f)));
    if (!hasSentence(body)) return removeFar(builder, binder, body);

    const cases = splitOnSentences(builder, body).map((product) =>
      builder.and([product.outside, withinLimit(this.quantify(binder, product.inside))]),
    );
    return builder.or(cases);
  }
}

function withinLimit(formula: Formula): Formula {
  if (atomsOf(formula) > limits.atoms) throw new TooLarge(`has more than ${limits.atoms} atoms`);
  return formula;
}
