import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Formula } from "../../compiler/check/query.js";
import { printFormula } from "../../compiler/check/print.js";
import { children } from "../../compiler/check/walk.js";
import { check, codes, diagnose, printed } from "../check/helpers.js";
import { sized } from "../support/share.js";

/** The tree itself, so that a fault in the printer's parentheses cannot hide one in the parser. */
function shape(formula: Formula): string {
  const inside = children(formula);
  return inside.length === 0
    ? printFormula(formula)
    : `${formula.kind}[${inside.map(shape).join(" ")}]`;
}

test.each([
  ["A() | B() & C()", "or[A() and[B() C()]]"],
  ["A() & B() & C() | D() | E()", "or[and[A() B() C()] D() E()]"],
  ["A() -> B() -> C()", "implies[A() implies[B() C()]]"],
  ["A() -> B() <-> C() | D() -> E()", "iff[implies[A() B()] implies[or[C() D()] E()]]"],
  ["!A() & B()", "and[not[A()] B()]"],
  ["!x = y", "not[x = y]"],
  ["exists y. A(y) & B(x) <-> C()", "exists[iff[and[A(y) B(x)] C()]]"],
  ["A() & exists y. B(y) | C()", "and[A() exists[or[B(y) C()]]]"],
  ["A() <-> forall y. B(y) -> C()", "iff[A() forall[implies[B(y) C()]]]"],
  ["!exists y. A(y) & B()", "not[exists[and[A(y) B()]]]"],
  ["(exists y. A(y)) & B()", "and[exists[A(y)] B()]"],
  ["∀x ∃y E(x, y) ∧ B()", "and[forall[exists[E(x, y)]] B()]"],
  ["∀x ∃y. E(x, y) ∧ B()", "forall[exists[and[E(x, y) B()]]]"],
  ["exists x (A(x) | B()) & C()", "and[exists[or[A(x) B()]] C()]"],
  ["exists x x = y & B()", "and[exists[x = y] B()]"],
  ["(∀x)(∃y) E(x, y) ∧ B()", "and[forall[exists[E(x, y)]] B()]"],
  ["(∀x, y: Element)(A(x) → B(y))", "forall[implies[A(x) B(y)]]"],
  ["¬(∃x). A(x) ∧ B()", "not[exists[and[A(x) B()]]]"],
  ["((∃x) x = y) | (∃x A(x))", "or[exists[x = y] exists[A(x)]]"],
  ["exists>=2 y A(y) & B()", "and[counting[A(y)] B()]"],
])("%s groups as %s", (source, tree) => {
  expect(shape(check(source).body)).toBe(tree);
});

test.each([
  ["~A() && B() || C()", "!A() & B() | C()"],
  ["¬A() ∧ B() ∨ C() → D() ↔ E()", "!A() & B() | C() -> D() <-> E()"],
  ["not A() and B() or C() implies D() iff E()", "!A() & B() | C() -> D() <-> E()"],
  ["NOT A() AND B() OR C() IMPLIES D() IFF E()", "!A() & B() | C() -> D() <-> E()"],
  ["EXISTS x, y. FORALL z. true | false", "exists x, y. forall z. true | false"],
  ["x≠y∧x≤y∧x≥y", "x != y & x <= y & x >= y"],
  [
    "∃!x. exists! y. (∃!z)(∃≥2 w) ∃v !A(v)",
    "exists=1 x. exists=1 y. exists=1 z. exists>=2 w. exists v. !A(v)",
  ],
  ["x<-1", "x < -1"],
  ["x=-1->x>-2<->x<=-3", "x = -1 -> x > -2 <-> x <= -3"],
  ["exists x1.5<x1", "exists x1. 5 < x1"],
  ['R(1e3, -0, 2.50, "\\u00e9\\n//", _)', 'R(1000, 0, 2.5, "é\\n//", _)'],
  [
    "exists=2 y. ∃≠1 z. exists!=0 w. exists<3 v. A(v)",
    "exists=2 y. exists!=1 z. exists!=0 w. exists<3 v. A(v)",
  ],
  ["E(x, y) & dist(x, y) = 2", "E(x, y) & dist[E](x, y) = 2"],
  ["2 >= dist[E, F, E](x, 1) & 1 < dist[E](x, y)", "dist[E, F](x, 1) <= 2 & dist[E](x, y) > 1"],
  ["/* a */ A(/**/x) // b\r& B(x);;", "A(x) & B(x)"],
])("%s reads as %s", (source, text) => {
  expect(printed(source)).toBe(text);
});

describe("names", () => {
  test.each([
    "sort(x)",
    "query(x)",
    "order(x) & by(x)",
    "def = relation",
    "dist(x, y) & dist < 2",
    "dist(x) & x = 1",
    "exists order, by. order < by",
    "class(new, Object) & __proto__(constructor)",
    "nota(ore, iffy, existsx, ordered, _x, trueish, And, distance)",
    "Größe(x', x'', 名前, x₁, 𝑥)",
  ])("%s has only ordinary names", (source) => {
    expect(printed(source)).toBe(source);
  });

  test("a keyword can name what it declares", () => {
    const query = check(
      "sort sort relation relation(def: sort) query query(by) := relation(by) order by by",
    );
    expect([query.name, query.head[0]?.sort.name, query.order?.[0]?.name]).toEqual([
      "query",
      "sort",
      "by",
    ]);
  });
});

test.each([
  ["sort S\n(A(x) | B(x))", "A(x) | B(x)"],
  ["sort S: number\nx = y", "x = y"],
  ["relation R(a)\n!R(x)", "!R(x)"],
  ["def D(x, y) := x = y\n(D(x, y))", "D(x, y)"],
  ["def D() := true\n-1 < x", "-1 < x"],
  ["relation Rain(); def Wet() := Rain(); Wet()", "Wet()"],
  ["E(x, y) order by y", "E(x, y)"],
])("a bare formula stands among statements: %j", (source, text) => {
  expect(printed(source)).toBe(text);
});

describe("doc comments", () => {
  test.each([
    ["/** One. */ query q() := true", "One."],
    ["/**\n * One.\n *\n *   Two.\n */\n// note\ntrue", "One.\n\n  Two."],
    ["/** Of R. */ relation R()\nR()", undefined],
    ["/* Plain. */ /**/ R(/** Inside. */)", undefined],
  ])("%j", (source, doc) => {
    expect(check(source).doc).toBe(doc);
  });
});

test("line ends and a byte order mark change only offsets", () => {
  const lines = ["// top", "/**", " * One.", " * Two.", " */", "A(x) &", "  B(x)"];
  const withoutOffsets = (source: string): string =>
    JSON.stringify(check(source), (key, value: unknown) =>
      key === "start" || key === "end" ? 0 : value,
    );
  for (const source of [lines.join("\r\n"), lines.join("\r"), `\uFEFF${lines.join("\n")}`]) {
    expect(withoutOffsets(source)).toBe(withoutOffsets(lines.join("\n")));
  }
});

test("a subformula's span takes in the parentheses of its operands", () => {
  const source = "!((A(x)) & (B(x) | C(x)))";
  const { span } = children(check(source).body)[0]!;
  expect(source.slice(span.start, span.end)).toBe("(A(x)) & (B(x) | C(x))");
});

test("each statement's syntax error is reported", () => {
  const source =
    "def A(x) := B(x) &\ndef C(x) := (D(x)\nrelation R(a,\nsort 1; query q(x) := @\norder by";
  expect(diagnose(source).map(({ line, column }) => `${line}:${column}`)).toEqual([
    "2:1",
    "3:1",
    "4:6",
    "4:23",
    "5:9",
  ]);
  expect(codes("A(x) &; B(x) |; C(x)")).toEqual(["syntax-error", "syntax-error"]);
});

test("any run of tokens is a query or has diagnostics at real places", () => {
  const token = fc.constantFrom(
    ..."sort relation def query order by dist exists forall ! & -> ( ) ( ) [ ] , . : := ; = < _ x y R R(x) D(x) 1 true".split(
      " ",
    ),
    ...['"a"', '"', "/*", "\n", "'", "def D(x) :=", "query q(x) :=", "dist(x, y)", "\uD800"],
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
      const source = tokens.join(" ");
      for (const { span, line, column } of diagnose(source)) {
        expect(span.start <= span.end && span.end <= source.length).toBe(true);
        expect(
          source
            .slice(0, span.start)
            .split("\n")
            .map(({ length }) => length + 1)
            .slice(line - 1),
        ).toEqual([column]);
      }
    }),
    { seed: 1, numRuns: sized(400, 5000) },
  );
});

test("the manual's examples check with no warning", () => {
  const manual = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");
  const examples = [...manual.matchAll(/```fo\r?\n(.*?)```/gs)].map((match) => match[1]!);
  expect(examples.length).toBeGreaterThan(1);
  expect(examples.flatMap(codes)).toEqual([]);
});
