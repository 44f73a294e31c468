/** The names and comments of a normal form's defs. */
import {
  capitalize,
  childrenOf,
  describeFormula,
  distinctNames,
  factorsOf,
  isPositiveLink,
  isTrue,
  variablesOf,
  wordsFor,
  type Formula,
  type Literal,
  type Quantifier,
  type Relation,
  type Variable,
} from "../../decompose/index.js";
import type { Builder } from "./builder.js";
import { largest, partsOf } from "./local.js";

export type Derived = Relation & { kind: "derived" };

/** A longer description gives way to the name of the variable that it is about. */
const LONGEST = 28;

const NUMBERS = ["No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];

export class Wording {
  /** The radius that each name of scattered witnesses was first used for. */
  private readonly radii = new Map<string, number>();
  private readonly builder: Builder;
  private readonly nameOf: (relation: Relation) => string;

  constructor(builder: Builder, nameOf: (relation: Relation) => string) {
    this.builder = builder;
    this.nameOf = nameOf;
  }

  name(relation: Derived): string {
    const role = this.builder.roles.get(relation);
    if (role === undefined) {
      const { body, head } = relation;
      return body.kind === "exists" && body.positive
        ? this.quantifier(body)
        : this.brief(body, `${wordsFor(head)}Property`);
    }
    if (role.kind === "def") return role.name;
    const what = this.property(role.property);
    const count = NUMBERS[role.count] ?? `AtLeast${role.count}`;
    if (role.kind === "cluster") return `ClusterOf${count}${what}`;
    if (role.count === 1) return `Some${what}`;
    const scattered = `${count}${role.radius === 0 ? "Distinct" : "Scattered"}${what}`;
    const name = role.kind === "nearby" ? `${scattered}Nearby` : scattered;
    if (!this.radii.has(name)) this.radii.set(name, role.radius);
    return this.radii.get(name) === role.radius ? name : `${name}AtRadius${role.radius}`;
  }

  comment(relation: Derived): string {
    const role = this.builder.roles.get(relation);
    if (role?.kind === "sentence") {
      const { count, radius } = role;
      const apart = radius === 0 ? "all distinct" : `more than ${2 * radius} apart`;
      const witnesses = count === 1 ? "one witness" : `${count} witnesses, ${apart}`;
      return `Basic local sentence of radius ${radius}: ${witnesses}.`;
    }
    const radius = this.builder.localityOf(relation.body);
    const local = `${radius}-local around ${distinctNames(relation.head).join(", ")}`;
    if (role?.kind === "nearby")
      return `${local}: ${role.count} scattered witnesses are already among those close by.`;
    if (role?.kind === "cluster")
      return `${local}: the center of ${role.count} witnesses that lie within ${role.radius} of it.`;
    return `${local}.`;
  }

  private property(property: Literal): string {
    const { relation, args } = property;
    const isAny = relation.kind === "derived" && isTrue(relation.body);
    return isAny ? capitalize(args[0]!.sort.name) : this.words(property);
  }

  private quantifier(quantifier: Quantifier): string {
    const { variable, least } = quantifier;
    const { balls, body } = partsOf(quantifier);
    const count = least === 1 ? "" : (NUMBERS[least] ?? `AtLeast${least}`);
    const what = `${count}${this.brief(body, fallbackFor(variable, body))}`;
    const isLinked = factorsOf(body).some((f) => isPositiveLink(f) && f.relation.kind !== "near");
    return isLinked ? `Has${what}` : `${what}Within${largest(balls.values())}`;
  }

  private brief(formula: Formula, otherwise: string): string {
    const words = this.words(formula);
    return words.length > 0 && words.length <= LONGEST ? words : otherwise;
  }

  private words(formula: Formula): string {
    if (formula.kind === "exists") return negatedUnless(formula.positive, this.quantifier(formula));
    if (formula.kind !== "literal") {
      const words = childrenOf(formula).map((f) => this.words(f));
      return words.join(capitalize(formula.kind)).replaceAll("AndNot", "Not");
    }
    if (formula.relation.kind !== "derived") return describeFormula(formula, []);
    return negatedUnless(formula.positive, capitalize(this.nameOf(formula.relation)));
  }
}

const fallbackFor = (variable: Variable, body: Formula): string =>
  variablesOf(body).length === 0
    ? capitalize(variable.sort.name)
    : `Witness${wordsFor([variable])}`;

function negatedUnless(positive: boolean, words: string): string {
  if (positive) return words;
  if (/^Has\p{Lu}/u.test(words)) return words.replace("Has", "HasNo");
  return /Within\d+$/.test(words) ? `No${words}` : `Not${words}`;
}
