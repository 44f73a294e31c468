/** What the operands of a junction tell about the formulas inside them. */
import { keyOf, memoize, type Formula, type Relation } from "../../decompose/index.js";
import type { Role } from "./local.js";

/** Equal formulas have one number, and a formula's negation has the opposite one. */
export type Numbering = (formula: Formula) => number;

/** Unlike a key, a connective's number is found without walking all that is below it. */
export function numbering(): Numbering {
  const numbers = new Map<string, number>();
  const intern = (key: string): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size + 1).size;
  const numberOf: Numbering = memoize((formula) => {
    switch (formula.kind) {
      case "literal":
      case "exists":
        return formula.positive ? intern(keyOf(formula)) : -intern(keyOf(formula).slice(1));
      case "and":
      case "or": {
        const sign = formula.kind === "and" ? 1 : -1;
        const operands = formula.operands.map((operand) => sign * numberOf(operand));
        return sign * intern(`and ${operands.sort().join()}`);
      }
      case "iff": {
        const [left, right] = [numberOf(formula.left), numberOf(formula.right)];
        const sides = [Math.abs(left), Math.abs(right)].sort();
        return Math.sign(left * right) * intern(`iff ${sides.join()}`);
      }
    }
  });
  return numberOf;
}

/** That a basic local sentence holds, or that it fails. */
type Claim = Readonly<{ property: string; count: number; radius: number; holds: boolean }>;

export class Facts {
  private readonly numbers = new Set<number>();
  private readonly claims = new Map<string, Claim[]>();
  private readonly numberOf: Numbering;
  private readonly roles: ReadonlyMap<Relation, Role>;

  constructor(numberOf: Numbering, roles: ReadonlyMap<Relation, Role>) {
    this.numberOf = numberOf;
    this.roles = roles;
  }

  /** Records that the formula has this truth value, and says whether that is new. */
  add(formula: Formula, value: boolean): boolean {
    const number = this.numberOf(formula) * (value ? 1 : -1);
    if (this.numbers.has(number)) return false;
    this.numbers.add(number);
    const claim = this.claimOf(formula, value);
    if (claim) this.claims.set(claim.property, [...(this.claims.get(claim.property) ?? []), claim]);
    return true;
  }

  /** Whether the formula is known to have this truth value. */
  give(formula: Formula, value: boolean): boolean {
    const number = this.numberOf(formula) * (value ? 1 : -1);
    return this.numbers.has(number) || this.giveByAnother(formula, value);
  }

  /** Of two sentences about one property, the one with more witnesses, further apart, says more. */
  giveByAnother(formula: Formula, value: boolean): boolean {
    const wanted = this.claimOf(formula, value);
    if (wanted === undefined) return false;
    return (this.claims.get(wanted.property) ?? []).some((known) => {
      const [more, less] = wanted.holds ? [known, wanted] : [wanted, known];
      const gains = [more.count - less.count, more.radius - less.radius];
      return known.holds === wanted.holds && Math.min(...gains) >= 0 && Math.max(...gains) > 0;
    });
  }

  private claimOf(formula: Formula, value: boolean): Claim | undefined {
    if (formula.kind !== "literal") return undefined;
    const role = this.roles.get(formula.relation);
    if (role?.kind !== "sentence") return undefined;
    const { count, radius, property } = role;
    const name = `${property.positive} ${property.relation.id}`;
    return { property: name, count, radius, holds: formula.positive === value };
  }
}
