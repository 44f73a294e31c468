import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkSource } from "../../compiler/check/index.js";
import { gaifmanNormalForm } from "../../compiler/tools/normal-form/index.js";
import { refusalOf } from "./attempt.js";
import { answers } from "./model.js";
import { checkShape } from "./shape.js";

const statementsOf = (source: string): string[] =>
  gaifmanNormalForm(source)
    .split("\n")
    .filter((line) => line !== "" && !line.startsWith("//"));

const times = (count: number, part: (i: number) => string, between: string): string =>
  Array.from({ length: count }, (_, i) => part(i)).join(between);

describe("short forms", () => {
  test.each([
    ["A(x) & !E(x, y) & x < y", ["query q(x, y) := A(x) & !E(x, y) & x < y"]],
    [
      "exists y. E(x, y) & Red(y)",
      [
        "def HasEAndRed(x) := exists y. dist(x, y) <= 1 & E(x, y) & Red(y)",
        "query q(x) := HasEAndRed(x)",
      ],
    ],
    [
      "def Popular(p) := exists>=1000 fan. E(fan, p); !Popular(x)",
      [
        "def Popular(x) := exists>=1000 fan. dist(x, fan) <= 1 & E(fan, x)",
        "query q(x) := !Popular(x)",
      ],
    ],
    [
      "exists y. y != x & A(y)",
      [
        "def SomeA() := exists y. A(y)",
        "def TwoDistinctA() := exists y1, y2. dist(y1, y2) > 0 & A(y1) & A(y2)",
        "query q(x) := SomeA() & !A(x) | TwoDistinctA()",
      ],
    ],
  ])("%s", (source, statements) => {
    expect(statementsOf(source)).toEqual(statements);
  });

  test("a link that can only help needs no scattered witnesses", () => {
    expect(gaifmanNormalForm("exists y. A(y) & (E(x, y) | B(y))")).not.toMatch(/dist\(.*\) > /);
  });
});

describe("what the file keeps", () => {
  test("sorts, the name, the doc comment and the order", () => {
    const { query, warnings } = checkSource(
      gaifmanNormalForm(`
        sort User: bigint  sort Film: string
        relation Saw(who: User, film: Film)
        /** Two lines,
         * def Fake(x) := true */
        query unseen(u, f) := !Saw(u, f) & u != 9007199254740993 & exists g. !Saw(u, g) & g != f
        order by f`),
    );
    checkShape(query);
    expect(warnings).toEqual([]);
    expect(query).toMatchObject({
      name: "unseen",
      doc: "Two lines,\ndef Fake(x) := true",
      constants: [{ value: 9007199254740993n, sort: { name: "User" } }],
      order: [{ name: "f" }, { name: "u" }],
    });
  });

  test("relations and constants that only add to the domain", () => {
    const { query } = checkSource(gaifmanNormalForm("(A(x) | !A(x)) & (x = 7 | x != 7)"));
    expect(answers(query, { db: { A: [[1]] } })).toEqual([[1], [7]]);
  });

  test("an empty domain", () => {
    const { query } = checkSource(gaifmanNormalForm("query q() := Z() & forall x. false"));
    expect(answers(query, { db: { Z: [[]] } })).toEqual([[]]);
    expect(answers(query, { db: { Z: [[]] }, domain: [1] })).toEqual([]);
  });

  test("a distance that follows no edges", () => {
    const { query } = checkSource(gaifmanNormalForm("E(x, y) & A(x) & dist[A](x, y) <= 1"));
    const db = {
      E: [
        [1, 1],
        [1, 2],
      ],
      A: [[1]],
    };
    expect(answers(query, { db })).toEqual([[1, 1]]);
  });

  test("strings that look like syntax, however the lines break", () => {
    const texts = ['a | b & ("', ") := exists y. ", "\n// def X(", "\\", " <-> ".repeat(30)];
    const atoms = texts.map((text) => `!E(y, ${JSON.stringify(text)})`).join(" & ");
    const { query } = checkSource(gaifmanNormalForm(`exists y. !E(x, y) & ${atoms}`));
    expect(query.constants.map(({ value }) => value).sort()).toEqual(texts.toSorted());
  });

  test("the user's names, where a def would take one", () => {
    const { query } = checkSource(
      gaifmanNormalForm("query SomeA2(x) := SomeA(x) & exists y. A(y)"),
    );
    expect(query.definitions.map(({ name }) => name)).toEqual(["SomeA3"]);
  });
});

describe("refusals", () => {
  test.each([
    ["atoms", "exists>=12 y. A(y) & !E(x, y)"],
    ["steps", `exists y. ${times(30, (i) => `!E(x${i}, y)`, " & ")}`],
    ["cases", `exists y. ${times(12, (i) => `(A${i}(x) | B${i}(y))`, " & ")}`],
    ["levels", `${times(90, (i) => `exists y${i + 1}. E(y${i}, y${i + 1})`, " & ")}`],
    ["witnesses", "exists>=1000000000 y. A(y)"],
    ["radius", "exists y. A(y) & dist[E](x, y) > 9007199254740990"],
  ])("past the limit on %s", { timeout: 60_000 }, (limit, source) => {
    expect(refusalOf(source)).toMatchObject({
      code: "normal-form-too-large",
      message: expect.stringContaining(limit) as unknown,
    });
  });

  test("an order comparison that crosses a quantifier is named", () => {
    expect(refusalOf("exists y. A(y) & exists z. E(y, z) & z >= x")).toMatchObject({
      code: "order-not-local",
      message: expect.stringContaining("`z >= x`") as unknown,
    });
  });

  test("a faulty source gets the front end's error", () => {
    expect(() => gaifmanNormalForm("E(x", "broken.fo")).toThrow(/^broken\.fo:1:4: error/);
  });
});

test.each([
  ["not one `exists`", "query q(x) := forall y. E(x, y)"],
  ["not bounded", "exists y. E(x, y)"],
  ["not bounded", "exists y. dist[E](x, y) <= 1 & F(x, y)"],
  ["a hidden quantifier", "E(x, _)"],
  ["a sentence in a local formula", "exists y. dist(x, y) <= 1 & Z()"],
  ["not scattered", "def S() := exists a, b. A(a) & A(b); S()"],
  ["different formulas", "def S() := exists a, b. dist(a, b) > 2 & A(a) & B(b); S()"],
  ["witnesses too close", "def S() := exists a, b. dist(a, b) > 0 & E(a, 1) & E(b, 1); S()"],
])("the check of the shape finds %s", (fault, source) => {
  expect(() => checkShape(checkSource(source).query)).toThrow(fault);
});

test("the manual's example is what is printed", () => {
  const manual = readFileSync(
    new URL("../../docs/gaifman-normal-form.md", import.meta.url),
    "utf8",
  );
  const [source, printed] = [...manual.matchAll(/```fo\n(.*?)```/gs)].map((match) => match[1]!);
  expect(gaifmanNormalForm(source!).replace(/^.*?\n\n/s, "")).toBe(printed);
});
