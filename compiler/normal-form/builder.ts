/**
 * Builds normal forms. Unlike `Algebra` it folds no connective into a relation, because a sentence
 * must stay in sight until it is outside every quantifier.
 */
import type { Query } from "../check/query.js";
import { Algebra } from "../decompose/algebra.js";
import { isConnective } from "../decompose/branch.js";
import {
  childrenOf,
  factorsOf,
  FALSE,
  isFalse,
  isTrue,
  mentions,
  not,
  signed,
  split,
  TRUE,
  variablesOf,
  type Formula,
  type Literal,
  type Quantifier,
  type Relation,
  type Sort,
  type Variable,
} from "../decompose/formula.js";
import { keyOf } from "../decompose/key.js";
import { Effort, TooLarge } from "./effort.js";
import { largest, partsOf, sizeOf, unite, type Balls, type Role } from "./local.js";
import { localityIn, type Locality } from "./locality.js";

export type Binder = Pick<Quantifier, "variable" | "least">;

export class Builder {
  readonly effort = new Effort();
  readonly roles = new Map<Relation, Role>();
  readonly algebra: Algebra;
  readonly localityOf: Locality;
  /** With an empty sort in the head there is no tuple to be wrong about. */
  readonly inhabited: ReadonlySet<Sort>;

  constructor({ head, constants, relations }: Query) {
    this.inhabited = new Set([...head, ...constants].map(({ sort }) => sort));
    this.algebra = new Algebra(this.effort, this.inhabited);
    this.localityOf = localityIn(relations);
  }

  /** Simplifies each conjunct by what the others say. */
  and(operands: readonly Formula[]): Formula {
    const all = operands.flatMap(factorsOf);
    this.effort.step(all.reduce((sum, f) => sum + sizeOf(f), 1));
    if (all.some(isFalse)) return FALSE;
    const facts = new Map(all.map((f) => [keyOf(f), f]));
    const sentences = [...facts.values()].filter((f) => this.sentenceOf(f));
    const isKnown = (f: Formula): boolean =>
      facts.has(keyOf(f)) || sentences.some((other) => this.isStronger(other, f));
    const simplify = (f: Formula): Formula =>
      isKnown(f) ? TRUE : isKnown(not(f)) ? FALSE : within(f);
    const within = (f: Formula): Formula => (isConnective(f) ? this.rebuild(f, simplify) : f);

    if ([...facts.values()].some((f) => isKnown(not(f)))) return FALSE;
    const kept = [...facts.values()].filter((f) => !sentences.some((s) => this.isStronger(s, f)));
    if (kept.length === 1) return kept[0]!;
    const simpler = kept.map(within);
    const isSame = simpler.every((f, at) => f === kept[at]);
    return isSame ? { kind: "and", operands: kept } : this.and(simpler);
  }

  or(operands: readonly Formula[]): Formula {
    return not(this.and(operands.map((operand) => not(operand))));
  }

  iff(left: Formula, right: Formula): Formula {
    if (isTrue(left) || isFalse(left)) return signed(right, isTrue(left));
    if (isTrue(right) || isFalse(right)) return signed(left, isTrue(right));
    this.effort.step(sizeOf(left) + sizeOf(right));
    if (keyOf(left) === keyOf(right)) return TRUE;
    return keyOf(left) === keyOf(not(right)) ? FALSE : { kind: "iff", left, right };
  }

  /** The same connective over changed operands. */
  rebuild(connective: Formula, change: (operand: Formula) => Formula): Formula {
    const before = childrenOf(connective);
    const after = before.map(change);
    if (after.every((operand, at) => operand === before[at])) return connective;
    if (connective.kind === "iff") return this.iff(after[0]!, after[1]!);
    return connective.kind === "and" ? this.and(after) : this.or(after);
  }

  /** `dist(from, to) <= radius` */
  near(from: Variable, to: Variable, radius: number): Literal {
    if (!Number.isSafeInteger(radius)) throw new TooLarge("needs a radius of 2^53 or more");
    return this.algebra.relations.near([], radius, from, to);
  }

  /** At least `least` elements of the balls satisfy the body, which has no sentence. */
  bounded({ variable, least }: Binder, balls: Balls, body: Formula): Formula {
    if (least === 0) return TRUE;
    if (balls.size === 0 || isFalse(body)) return FALSE;
    if (largest(balls.values()) === 0) {
      const centers = [...balls.keys()].filter(({ sort }) => sort === variable.sort);
      if (least > centers.length) return FALSE;
      if (least === 1) return this.or(centers.map((x) => this.substitute(body, variable, x)));
    }
    const links = [...balls].map(([center, radius]) => this.near(center, variable, radius));
    const implied = keyOf(links.length === 1 ? links[0]! : { kind: "or", operands: links });
    const [inside, outside] = split(
      factorsOf(body).filter((f) => keyOf(f) !== implied),
      (f) => mentions(f, variable),
    );
    const holdsCenter = [...balls.keys()].some(({ sort }) => sort === variable.sort);
    if (inside.length === 0 && least === 1 && holdsCenter) return this.and(outside);

    const guard: Formula = { kind: "or", operands: links };
    const cases: Formula[] = [{ kind: "and", operands: [guard, this.and(inside)] }];
    const quantifier: Formula = { kind: "exists", positive: true, least, variable, cases };
    const free = variablesOf(quantifier);
    return this.and([
      ...outside,
      free.length === 1 ? this.color(quantifier, free[0]!) : quantifier,
    ]);
  }

  /** A local formula about one variable, as one literal. */
  color(local: Formula, variable: Variable): Literal {
    return local.kind === "literal" ? local : this.algebra.relations.derive(local, [variable]);
  }

  /** Says what a formula is for, if it is one that becomes a def. The first role stands. */
  cast(formula: Formula, role: Role, head = variablesOf(formula)): Formula {
    if (isConnective(formula) || !("positive" in formula && formula.positive)) return formula;
    const { relation, args } =
      formula.kind === "literal" ? formula : this.algebra.relations.derive(formula, head);
    const isAsAsked = args.length === head.length && args.every((arg, at) => arg === head[at]);
    if (isAsAsked && !this.roles.has(relation)) this.roles.set(relation, role);
    return formula;
  }

  private substitute(formula: Formula, from: Variable, to: Variable): Formula {
    if (!mentions(formula, from)) return formula;
    if (formula.kind === "literal") return this.algebra.substitute(formula, new Map([[from, to]]));
    if (formula.kind !== "exists")
      return this.rebuild(formula, (f) => this.substitute(f, from, to));
    const { balls, body } = partsOf(formula);
    const moved = unite([...balls].map(([x, radius]) => [x === from ? to : x, radius]));
    return signed(this.bounded(formula, moved, this.substitute(body, from, to)), formula.positive);
  }

  private sentenceOf(formula: Formula): Exclude<Role, { kind: "def" }> | undefined {
    const role = formula.kind === "literal" ? this.roles.get(formula.relation) : undefined;
    return role?.kind === "sentence" ? role : undefined;
  }

  /** Of two sentences about one property, the one with more witnesses, further apart, says more. */
  private isStronger(one: Formula, other: Formula): boolean {
    if (one.kind !== "literal" || other.kind !== "literal") return false;
    if (one.positive !== other.positive || one.relation === other.relation) return false;
    const [more, less] = (one.positive ? [one, other] : [other, one]).map((f) =>
      this.sentenceOf(f),
    );
    return (
      more !== undefined &&
      less !== undefined &&
      more.property.relation === less.property.relation &&
      more.property.positive === less.property.positive &&
      more.count >= less.count &&
      more.radius >= less.radius
    );
  }
}
