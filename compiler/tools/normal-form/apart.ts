/**
 * What a local formula says of a witness that is far from the other free variables. No link then
 * reaches from its surroundings to theirs, and the formula falls into products.
 *
 *   Red(y) & !exists z. dist(y, z) <= 1 & E(y, z) & E(z, x)   =>   Red(y), if dist(x, y) > 2
 */
import {
  childrenOf,
  FALSE,
  isFalse,
  isOrder,
  isTrue,
  radiusOf,
  signed,
  split,
  variablesOf,
  type Formula,
  type Literal,
  type Quantifier,
  type Variable,
} from "../../decompose/index.js";
import type { Binder, Builder } from "./builder.js";
import { NotLocal } from "./effort.js";
import { largest, partsOf, sizeOf, unite, widen, type Balls } from "./local.js";
import { productsOf, type Product, type Side } from "./products.js";

export type Apart = Readonly<{
  /** Outside these balls the formula is the union of the products. */
  near: Balls;
  /** Outside these, which lie within `near`, each product at least implies the formula. */
  harmful: Balls;
  products: readonly Product[];
}>;

/** For each bound variable, balls around the free variables that hold it. */
type Places = ReadonlyMap<Variable, Balls>;

/** Whether a subformula's truth can only help the whole, only harm it, or both. */
type Polarity = 1 | -1 | 0;

type Clearance = Pick<Apart, "near" | "harmful">;

/** A formula without its links between the two sides, and how far apart they must be for that. */
type Cut = Clearance & Readonly<{ formula: Formula }>;

export function apart(builder: Builder, { variable, least }: Binder, local: Formula): Apart {
  const { formula, near, harmful } = new Cutter(builder, variable).cut(local, new Map(), 1);
  return { near, harmful, products: separated(builder, formula, new Set([variable]), least) };
}

const needing = (formula: Formula, clearances: readonly Clearance[]): Cut => ({
  formula,
  near: unite(clearances.flatMap(({ near }) => [...near])),
  harmful: unite(clearances.flatMap(({ harmful }) => [...harmful])),
});

const smallest = <T>(items: readonly T[], ballsOf: (item: T) => Balls): T =>
  items.reduce((a, b) => (largest(ballsOf(b).values()) < largest(ballsOf(a).values()) ? b : a));

class Cutter {
  private readonly builder: Builder;
  private readonly witness: Variable;

  constructor(builder: Builder, witness: Variable) {
    this.builder = builder;
    this.witness = witness;
  }

  cut(formula: Formula, places: Places, polarity: Polarity): Cut {
    const [own, others] = split(
      variablesOf(formula).map((variable) => placeOf(variable, places)),
      (place) => place.has(this.witness),
    );
    if (own.length === 0 || others.length === 0 || isOrder(formula)) return needing(formula, []);
    if (formula.kind !== "literal" && formula.kind !== "exists")
      return this.cutConnective(formula, places, formula.kind === "iff" ? 0 : polarity);

    const inner = (formula.positive ? polarity : -polarity) as Polarity;
    const cut =
      formula.kind === "exists"
        ? this.cutQuantifier(formula, places, inner)
        : this.cutLink(formula, own, others, inner);
    return { ...cut, formula: signed(cut.formula, formula.positive) };
  }

  private cutConnective(connective: Formula, places: Places, polarity: Polarity): Cut {
    const cuts = new Map(childrenOf(connective).map((f) => [f, this.cut(f, places, polarity)]));
    // If one operand settles it, the links of the others may reach as far as they like.
    const settles = connective.kind === "and" ? isFalse : isTrue;
    const settling = [...cuts.values()].filter(({ formula }) => settles(formula));
    if (connective.kind !== "iff" && settling.length > 0)
      return smallest(settling, ({ near }) => near);
    const formula = this.builder.rebuild(connective, (f) => cuts.get(f)!.formula);
    return needing(formula, [...cuts.values()]);
  }

  private cutLink(link: Literal, own: Balls[], others: Balls[], polarity: Polarity): Cut {
    const [from, to] = [own, others].map((places) => smallest(places, (place) => place));
    return needing(FALSE, [this.clearance(from!, to!, radiusOf(link.relation), polarity)]);
  }

  /** A quantifier with balls on both sides becomes one for each side, and they share the count. */
  private cutQuantifier(quantifier: Quantifier, places: Places, polarity: Polarity): Cut {
    const { builder } = this;
    const { variable, least } = quantifier;
    const { balls, body } = partsOf(quantifier);
    builder.effort.step(sizeOf(body));
    const halves = split([...balls], ([center]) => placeOf(center, places).has(this.witness))
      .filter((half) => half.length > 0)
      .map((half) => {
        const place = unite(half.flatMap(([x, radius]) => [...widen(placeOf(x, places), radius)]));
        const cut = this.cut(body, new Map([...places, [variable, place]]), polarity);
        const atLeast = (count: number): Formula =>
          builder.bounded({ variable, least: count }, new Map(half), cut.formula);
        return { ...cut, place, atLeast };
      });
    const [one, other] = [halves[0]!, halves[1]];
    if (other === undefined) return needing(one.atLeast(least), halves);

    builder.effort.step(least);
    const shares = Array.from({ length: least + 1 }, (_, share) =>
      builder.and([one.atLeast(share), other.atLeast(least - share)]),
    );
    // Where the halves overlap, an element would be counted twice.
    const disjoint = least > 1 ? [this.clearance(one.place, other.place, 0, 0)] : [];
    return needing(builder.or(shares), [...halves, ...disjoint]);
  }

  /** What keeps two places more than `distance` apart. */
  private clearance(own: Balls, other: Balls, distance: number, polarity: Polarity): Clearance {
    const near = widen(other, own.get(this.witness)! + distance);
    return { near, harmful: polarity === 1 ? new Map() : near };
  }
}

const placeOf = (variable: Variable, places: Places): Balls =>
  places.get(variable) ?? new Map([[variable, 0]]);

/** Products with the `own` variables inside. Needs a formula with no link from them to the others. */
function separated(
  builder: Builder,
  formula: Formula,
  own: ReadonlySet<Variable>,
  least: number,
): Product[] {
  const sideOf = (f: Formula): Side | undefined => {
    const [inside, outside] = split(variablesOf(f), (variable) => own.has(variable));
    return outside.length === 0 ? "inside" : inside.length === 0 ? "outside" : undefined;
  };

  /** Moves out of each quantifier what belongs to the other side. */
  function untangle(f: Formula): Formula {
    if (sideOf(f) !== undefined) return f;
    if (f.kind === "literal") throw new NotLocal(f.origin);
    if (f.kind !== "exists") return builder.rebuild(f, untangle);
    const { balls, body } = partsOf(f);
    const isOwn = [...balls.keys()].some((center) => own.has(center));
    const side = variablesOf(f).filter((variable) => own.has(variable) === isOwn);
    const inner = new Set([...side, f.variable]);
    const cases = separated(builder, body, inner, f.least).map(({ inside, outside }) =>
      builder.and([outside, builder.bounded(f, balls, inside)]),
    );
    return signed(builder.or(cases), f.positive);
  }
  return productsOf(builder, untangle(formula), sideOf, least);
}
