/**
 * Says that there are scattered elements outside some balls, without naming any of them: the whole
 * database has more such elements than the balls do.
 *
 *   a red element outside x's 1-ball   <=   TwoScatteredRed() | SomeRed() & !RedWithin1(x)
 *
 * The converse holds of elements that are more than 2·radius beyond the balls, since those can be
 * added to any scattered set within them.
 */
import {
  FALSE,
  isTrue,
  not,
  TRUE,
  type Formula,
  type Literal,
  type Variable,
} from "../../decompose/index.js";
import { limits } from "../../facade.js";
import type { Builder } from "./builder.js";
import { TooLarge } from "./effort.js";
import type { Balls } from "./local.js";

/** `count` elements with the property, pairwise more than 2·radius apart. */
export type Scattered = Readonly<{ count: number; radius: number; property: Literal }>;

/** The property, said of another variable. */
export function holdsOf(property: Literal, variable: Variable): Formula {
  const { relation } = property;
  if (relation.kind === "derived" && isTrue(relation.body)) return TRUE;
  return { ...property, args: [variable] };
}

/** Needs a radius no smaller than the property's or any ball's, so a ball holds one element at most. */
export function scatteredOutside(builder: Builder, wanted: Scattered, balls: Balls): Formula {
  const cases = Array.from({ length: balls.size + 1 }, (_, within) =>
    builder.and([
      basicLocalSentence(builder, { ...wanted, count: wanted.count + within }),
      not(scatteredWithin(builder, { ...wanted, count: within + 1 }, balls)),
    ]),
  );
  return builder.or(cases);
}

/** A basic local sentence names each witness, and each is a level of nesting. */
export function requireNameable(count: number): void {
  if (count > limits.depth) throw new TooLarge(`needs a sentence with ${count} witnesses`);
}

function basicLocalSentence(builder: Builder, scattered: Scattered): Formula {
  const { count, property } = scattered;
  const radius = count === 1 ? builder.localityOf(property) : scattered.radius;
  const witnesses = witnessesFor(builder, scattered);
  const operands = [
    ...witnesses.flatMap((y, at) => apartFrom(builder, y, witnesses.slice(0, at), radius)),
    ...witnesses.map((y) => holdsOf(property, y)).filter((f) => !isTrue(f)),
  ];
  if (operands.length === 0 && builder.inhabited.has(witnesses[0]!.sort)) return TRUE;
  builder.effort.step(count * operands.length);
  const body = witnesses.reduceRight<Formula>(
    (inner, variable) => ({ kind: "exists", positive: true, least: 1, variable, cases: [inner] }),
    { kind: "and", operands },
  );
  const sentence = builder.algebra.relations.derive(body);
  return builder.cast(sentence, { kind: "sentence", count, radius, property });
}

/** One case for each choice of the balls that hold the elements. */
function scatteredWithin(builder: Builder, scattered: Scattered, balls: Balls): Formula {
  const { count, radius, property } = scattered;
  const witnesses = witnessesFor(builder, scattered);

  function place(at: number, free: readonly (readonly [Variable, number])[]): Formula {
    const variable = witnesses[at];
    if (variable === undefined) return TRUE;
    if (free.length < count - at) return FALSE;
    const earlier = witnesses.slice(0, at);
    const own = [holdsOf(property, variable), ...apartFrom(builder, variable, earlier, radius)];
    const cases = free.map((ball, chosen) => {
      const body = builder.and([...own, place(at + 1, free.slice(chosen + 1))]);
      const found = builder.bounded({ variable, least: 1 }, new Map([ball]), body);
      return at === 0 && count > 1 ? builder.cast(found, { kind: "nearby", ...scattered }) : found;
    });
    return builder.or(cases);
  }
  return place(0, [...balls]);
}

function witnessesFor(builder: Builder, { count, property }: Scattered): Variable[] {
  const { name, sort } = property.args[0]!;
  const stem = /\p{Nd}$/u.test(name) ? `${name}_` : name;
  return Array.from({ length: count }, (_, at) =>
    builder.algebra.relations.variable(count === 1 ? name : `${stem}${at + 1}`, sort),
  );
}

const apartFrom = (
  builder: Builder,
  witness: Variable,
  others: readonly Variable[],
  radius: number,
): Formula[] => others.map((other) => not(builder.near(other, witness, 2 * radius)));
