/**
 * What a local formula says of a witness that is far from the other free variables. No link then
 * reaches from its surroundings to theirs, and the formula falls into products.
 *
 *   Red(y) & !exists z. dist(y, z) <= 1 & E(y, z) & E(z, x)   =>   Red(y), if dist(x, y) > 2
 */
import {
  FALSE,
  isOrder,
  signed,
  split,
  variablesOf,
  type Formula,
  type Literal,
  type Quantifier,
  type Variable,
} from "../decompose/formula.js";
import { radiusOf } from "../decompose/radius.js";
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

export function apart(builder: Builder, binder: Binder, local: Formula): Apart {
  const cutter = new Cutter(builder, binder.variable);
  const cut = cutter.cut(local, new Map(), 1);
  const products = separated(builder, cut, new Set([binder.variable]), binder.least);
  return { near: cutter.near, harmful: cutter.harmful, products };
}

/** Makes false each link between the two sides, and notes how far apart they must be for that. */
class Cutter {
  near: Balls = new Map();
  harmful: Balls = new Map();
  private readonly builder: Builder;
  private readonly witness: Variable;

  constructor(builder: Builder, witness: Variable) {
    this.builder = builder;
    this.witness = witness;
  }

  cut(formula: Formula, places: Places, polarity: Polarity): Formula {
    if (formula.kind !== "literal" && formula.kind !== "exists") {
      const inner = formula.kind === "iff" ? 0 : polarity;
      return this.builder.rebuild(formula, (f) => this.cut(f, places, inner));
    }
    const [own, others] = split(
      variablesOf(formula).map((variable) => placeOf(variable, places)),
      (place) => place.has(this.witness),
    );
    if (own.length === 0 || others.length === 0 || isOrder(formula)) return formula;
    const inner = (formula.positive ? polarity : -polarity) as Polarity;
    const cut =
      formula.kind === "exists"
        ? this.cutQuantifier(formula, places, inner)
        : this.cutLink(formula, own, others, inner);
    return signed(cut, formula.positive);
  }

  private cutLink(link: Literal, own: Balls[], others: Balls[], polarity: Polarity): Formula {
    const tightest = (places: Balls[]): Balls =>
      places.reduce((a, b) => (largest(b.values()) < largest(a.values()) ? b : a));
    this.keepApart(tightest(own), tightest(others), radiusOf(link.relation), polarity);
    return FALSE;
  }

  /** A quantifier with balls on both sides becomes one for each side, and they share the count. */
  private cutQuantifier(quantifier: Quantifier, places: Places, polarity: Polarity): Formula {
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
          builder.bounded({ variable, least: count }, new Map(half), cut);
        return { place, atLeast };
      });
    const [own, other] = [halves[0]!, halves[1]];
    if (other === undefined) return own.atLeast(least);

    // Where the halves overlap, an element would be counted twice.
    if (least > 1) this.keepApart(own.place, other.place, 0, 0);
    builder.effort.step(least);
    return builder.or(
      Array.from({ length: least + 1 }, (_, share) =>
        builder.and([own.atLeast(share), other.atLeast(least - share)]),
      ),
    );
  }

  private keepApart(own: Balls, other: Balls, distance: number, polarity: Polarity): void {
    const balls = widen(other, own.get(this.witness)! + distance);
    this.near = unite([...this.near, ...balls]);
    if (polarity !== 1) this.harmful = unite([...this.harmful, ...balls]);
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
