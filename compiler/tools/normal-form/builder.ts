/**
 * Builds normal forms. Unlike `Algebra` it folds no connective into a relation, because a sentence
 * must stay in sight until it is outside every quantifier.
 */
import type { Query } from "../../facade.js";
import {
  Algebra,
  childrenOf,
  factorsOf,
  FALSE,
  isConnective,
  isFalse,
  isTrue,
  keyOf,
  mentions,
  signed,
  split,
  TRUE,
  variablesOf,
  type Formula,
  type Junction,
  type Literal,
  type Quantifier,
  type Relation,
  type Sort,
  type Variable,
} from "../../decompose/index.js";
import { Effort, TooLarge } from "./effort.js";
import { Facts, numbering } from "./facts.js";
import { largest, partsOf, sizeOf, unite, type Balls, type Role } from "./local.js";
import { localityIn, type Locality } from "./locality.js";

export type Binder = Pick<Quantifier, "variable" | "least">;

/** Each subformula of a new quantifier is walked for its key, which costs this many steps. */
const STEPS_PER_KEY = 4;

export class Builder {
  readonly effort = new Effort();
  readonly roles = new Map<Relation, Role>();
  readonly algebra: Algebra;
  readonly localityOf: Locality;
  /** With an empty sort in the head there is no tuple to be wrong about. */
  readonly inhabited: ReadonlySet<Sort>;
  private readonly numberOf = numbering();

  constructor({ head, constants, relations }: Query) {
    this.inhabited = new Set([...head, ...constants].map(({ sort }) => sort));
    this.algebra = new Algebra(this.effort, this.inhabited);
    this.localityOf = localityIn(relations);
  }

  and(operands: readonly Formula[]): Formula {
    return this.junction("and", operands);
  }

  or(operands: readonly Formula[]): Formula {
    return this.junction("or", operands);
  }

  iff(left: Formula, right: Formula): Formula {
    if (isTrue(left) || isFalse(left)) return signed(right, isTrue(left));
    if (isTrue(right) || isFalse(right)) return signed(left, isTrue(right));
    const [one, other] = [this.numberOf(left), this.numberOf(right)];
    return Math.abs(one) === Math.abs(other)
      ? signed(TRUE, one === other)
      : { kind: "iff", left, right };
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

    this.effort.step(STEPS_PER_KEY * sizeOf(body));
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

  /** An operand matters only if the others are all true, or all false, so that simplifies it. */
  private junction(kind: Junction["kind"], operands: readonly Formula[]): Formula {
    const value = kind === "and";
    const decided = value ? FALSE : TRUE;
    const all = operands.flatMap((f) => (f.kind === kind ? f.operands : [f]));
    if (all.length === 1) return all[0]!;
    this.effort.step(all.reduce((sum, f) => sum + sizeOf(f), 1));
    if (all.some(value ? isFalse : isTrue)) return decided;

    const facts = new Facts(this.numberOf, this.roles);
    const distinct = all.filter((f) => facts.add(f, value));
    if (distinct.some((f) => facts.give(f, !value))) return decided;
    const kept = distinct.filter((f) => !facts.giveByAnother(f, value));
    const within = (f: Formula): Formula => (isConnective(f) ? this.rebuild(f, simplify) : f);
    const simplify = (f: Formula): Formula =>
      facts.give(f, true) ? TRUE : facts.give(f, false) ? FALSE : within(f);
    const simpler = kept.map(within);
    const isDone = kept.length !== 1 && simpler.every((f, at) => f === kept[at]);
    return isDone ? { kind, operands: kept } : this.junction(kind, simpler);
  }
}
