import { describe, expect, test } from "vitest";
import { subformulas } from "../../compiler/decompose/formula.js";
import { radiusOf } from "../../compiler/decompose/radius.js";
import { stages } from "../support/stages.js";

const relationsIn = (formula) => subformulas(formula).flatMap((f) => f.relation ?? []);

describe("fold", () => {
  test.each([
    ["A(x) & !B(x) & C(y)", "ANotB(x) & C(y)"],
    ["!A(x) | B(x)", "!ANotB(x)"],
    ["E(x, y) & A(x) & !F(y, x)", "EAndANotFBack(x, y)"],
    ["x != y & !E(x, y) & !E(y, x)", "!SameOrEOrEBack(x, y)"],
    ["exists y. E(x, y) & E(y, z)", "LinkedViaY(x, z)"],
    ["exists y. E(x, y) & A(z)", "A(z) & E(x, _)"],
    ["exists y. y = x & E(y, z)", "E(x, z)"],
    ["E(x, y) & !(E(x, y) | F(x, y))", "false"],
    ["dist[A](x, y) <= 3 | A(z)", "x = y | A(z)"],
    ["A(x) & (A(x) | B(y))", "A(x)"],
    ["query q(x) := exists y. A(x)", "A(x)"],
    ["def Both(a, b) := E(a, b) & E(b, a)  Both(x, y) & !Both(z, x)", "Both(x, y) & !Both(z, x)"],
    ["forall z. E(x, z) | F(y, z)", "!exists z. !E(x, z) & !F(y, z)"],
  ])("%s", (source, expected) => {
    const { folded, named } = stages(source);
    expect(named(folded)).toBe(expected);
  });

  test("quantifies the narrowest variable first", () => {
    const { folded, spelled } = stages("exists z, y. E(x, y) & E(y, z) & A(z)");
    expect(spelled(folded)).toBe("exists y. E(x, y) & exists z. E(y, z) & A(z)");
  });

  test("shares relations that are equal up to renaming", () => {
    const { folded } = stages("!(E(x, y) & A(x)) & !(A(z) & E(z, x)) & !(E(y, z) & A(z))");
    expect(new Set(relationsIn(folded)).size).toBe(2);
  });
});

describe("gaifman", () => {
  test.each([
    [
      "exists z. C(z) & !E(x, z) & !F(y, z)",
      "(exists z. C(z)) & !ZBlockedByX(x) & !ZBlockedByY(y) & !ZBlockedByXY(x, y)",
    ],
    ["exists z. E(x, z) & !F(y, z)", "E(x, _) & !exists x'. XTwin(x, x') & ZBlockedByY(x', y)"],
    [
      "exists>=2 z. E(x, z) & !F(y, z)",
      "(exists>=2 z. E(x, z)) & !exists x'. XTwin(x, x') & ZBlockedByY(x', y)",
    ],
    ["exists z. E(x, z) & (A(y) | F(z, y))", "(exists z. E(x, z) & F(z, y)) | A(y) & E(x, _)"],
    [
      "exists z. E(x, z) & !F(y, z) & !G(w, z)",
      "E(x, _) & !ZBlockedByY(x, y) & !ZBlockedByW(x, w) & !ZBlockedByYW(x, y, w)",
    ],
    [
      "forall c. Need(c) -> Took(x, c) | Took(y, c)",
      "!(exists c. Need(c)) | CBlockedByX(x) | CBlockedByY(y) | CBlockedByXY(x, y)",
    ],
  ])("%s", (source, expected) => {
    const { folded, local, spelled } = stages(source);
    expect(spelled(folded)).not.toBe(expected);
    expect(spelled(local)).toBe(expected);
    expect(subformulas(local).filter(({ kind }) => kind === "exists")).toEqual([]);
  });

  test.each([
    ["G(x, y) & exists z. E(x, z) & !F(y, z)", 2],
    ["forall c. Need(c) -> Took(x, c)", 1],
  ])("%s is one relation once it is folded, and is left so", (source, arity) => {
    const { folded, local } = stages(source);
    expect(folded).toMatchObject({ kind: "literal", args: { length: arity } });
    expect(local).toEqual(folded);
  });

  test("a quantifier that is tested in place loops over a row, or to a first survivor", () => {
    const { local, spelled } = stages("exists y. A(y) & (E(x, y) | !F(x, y) & B(x))");
    expect(spelled(local)).toBe("(exists y. A(y) & E(x, y)) | B(x) & exists y. A(y) & !F(x, y)");
  });

  test("one comparison across blocks is an extreme, and two leave the quantifier stuck", () => {
    expect(stages("exists y. E(x, y) & y < z").local.relation.kind).toBe("extreme");
    expect(stages("exists y. E(x, y) & w < y & y < z").local).toMatchObject({
      kind: "exists",
      stuck: "order",
    });
  });

  test.each([
    ["E(x, y) | x = y", 1],
    ["exists y, z. E(x, y) & E(y, z) & dist(z, w) <= 3", 5],
    ["exists z. T(x, w, z) & !F(y, z)", 2],
    ["exists z. !E(x, z) & !F(y, z)", Infinity],
  ])("the radius of %s is %d", (source, radius) => {
    expect(Math.max(...relationsIn(stages(source).local).map(radiusOf))).toBe(radius);
  });
});

const blocksText = (blocks) => blocks.map((block) => `{${block.map(({ name }) => name)}}`).join("");

describe("partition", () => {
  test.each([
    ["A(x) & B(y) & !E(x, y)", ["{x}{y} A(x) & B(y) & !E(x, y)"]],
    ["E(x, y) | A(x) & B(y)", ["{x,y} E(x, y)", "{x}{y} !E(x, y) & A(x) & B(y)"]],
    ["A(x) | B(y)", ["{x}{y} A(x) | B(y)"]],
    ["A(x) | E(x, y)", ["{x}{y} A(x)", "{x,y} !A(x) & E(x, y)"]],
    [
      "E(x, y) & (F(y, z) | A(z))",
      ["{x,y}{z} A(z) & E(x, y)", "{x,y,z} !A(z) & F(y, z) & E(x, y)"],
    ],
  ])("%s", (source, expected) => {
    const { partitions, spelled } = stages(source);
    expect(
      partitions.map(({ blocks, formula }) => `${blocksText(blocks)} ${spelled(formula)}`),
    ).toEqual(expected);
  });
});

describe("feferman-vaught", () => {
  test.each([
    ["A(x) | B(y)", ["true: A(x) × true", "true: !A(x) × B(y)"]],
    [
      "(A(x) <-> B(y)) & !E(x, y)",
      ["true: A(x) × B(y), !E(x, y)", "true: !A(x) × !B(y), !E(x, y)"],
    ],
    ["A(x) & (Z() | B(y))", ["Z(): A(x) × true", "!Z(): A(x) × B(y)"]],
  ])("%s", (source, expected) => {
    const { cases, spelled } = stages(source);
    const text = ({ sentence, factors, between }) =>
      [
        `${spelled(sentence)}: ${factors.map(({ formula }) => spelled(formula)).join(" × ")}`,
        ...between.map(spelled),
      ].join(", ");
    expect(cases.map(text)).toEqual(expected);
  });

  test("a long disjunction within one block stays one case", () => {
    const choices = Array.from({ length: 12 }, (_, at) => `A${at}(x) & B${at}(z)`).join(" | ");
    expect(stages(`E(x, y) & E(y, z) & (${choices})`).cases).toHaveLength(1);
  });
});

describe("levels", () => {
  const levelsOf = (source) => {
    const { nests, spelled } = stages(source);
    return nests[0].levels.map(({ variable, guard, killers, bounds }) =>
      [
        `${variable.name}: ${guard ? spelled(guard) : "any"}`,
        ...[...killers, ...bounds].map(spelled),
      ].join("; "),
    );
  };

  test.each([
    ["A(x) & B(y) & !E(x, y)", ["x: A(x) & exists y. B(y) & !E(x, y)", "y: B(y); !E(x, y)"]],
    [
      "query q(x, z, y) := E(x, y) & F(y, z)",
      ["x: exists y. E(x, y) & F(y, _)", "y: E(x, y) & F(y, _)", "z: F(y, z)"],
    ],
    ["query q(x, y) := E(x, y) order by y", ["y: E(_, y)", "x: E(x, y)"]],
    ["x < y & !E(x, y)", ["x: exists y. !E(x, y) & x < y", "y: any; !E(x, y); x < y"]],
    ["x = y & A(y)", ["x: A(x)", "y: x = y"]],
  ])("%s", (source, expected) => {
    expect(levelsOf(source)).toEqual(expected);
  });

  test("a join is cut down by the links among its variables", () => {
    expect(levelsOf("E(x, y) & E(y, z) & E(x, z)").at(-1)).toBe("z: E(x, y) & E(y, z) & E(x, z)");
  });
});

describe("counting terms", () => {
  const coefficients = (source) => stages(source).counts[0].terms.map((term) => term.coefficient);

  test("equal terms are merged: distinct leaves give a falling factorial", () => {
    expect(coefficients("E(c, x) & E(c, y) & E(c, z) & x != y & x != z & y != z")).toEqual([
      1n,
      -3n,
      2n,
    ]);
  });

  test("variables that are all apart give one term for each forest on them", () => {
    const terms = coefficients("!E(w, x) & !E(w, y) & !E(w, z) & !E(x, y) & !E(x, z) & !E(y, z)");
    expect(terms.reduce((sum, c) => sum + (c < 0n ? -c : c))).toBe(38n);
  });
});
