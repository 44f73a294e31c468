import { expect, test } from "vitest";
import { printFormula, printQuery } from "../../compiler/check/print.js";
import type { Formula, Variable } from "../../compiler/check/query.js";
import { check, films, printed } from "./helpers.js";

test.each([
  ["((A()) & (B() & C())) | (D())", "A() & B() & C() | D()"],
  ["(A() | B()) & !(C() & D())", "(A() | B()) & !(C() & D())"],
  ["(A() -> B()) -> (C() -> D())", "(A() -> B()) -> C() -> D()"],
  ["A() & (exists x. B(x))", "A() & exists x. B(x)"],
  ["A() & ∃x B(x) | C()", "A() & (exists x. B(x)) | C()"],
  ["¬∃x B(x) ∧ C()", "!(exists x. B(x)) & C()"],
  ["!x = y", "!(x = y)"],
  ['A("\\u2028\\ud800*/")', 'A("\\u2028\\ud800*/")'],
  [`${films}exists u, f. Saw(u, f)`, "exists u: User, f: Film. Saw(u, f)"],
])("%j prints as %s", (source, text) => {
  expect(printed(source)).toBe(text);
});

test("a binder is renamed only if it would capture", () => {
  const { body, head } = check("E(x, y)");
  const [free, bound] = head.map((variable): Variable => ({ ...variable, name: "x" }));
  const atom = { ...body, args: [free, bound] } as Formula;
  expect(printFormula({ kind: "exists", variables: [bound!], body: atom, span: body.span })).toBe(
    "exists x'. E(x, x')",
  );
  expect(printed("A(x) & exists x. B(x)")).toBe("A(x) & exists x. B(x)");
});

test("a query prints as a whole file", () => {
  const file = `${films}def Fan(a: User) := Saw(a, "Ran")
/**
 * One.
 *
 * Two.
 */
query fans(u: User, e: Element) := Fan(u) & Other(e)
order by e, u
`;
  expect(printQuery(check(file))).toBe(file);
});

test("the domain survives a rewrite that drops relations and constants", () => {
  const query = check('sort S: bigint\nrelation R(a: S)\nR(5) & E(x, "a")');
  const again = check(
    printQuery({ ...query, body: { kind: "truth", value: true, span: query.body.span } }),
  );
  expect(again.relations.map(({ name, columns }) => [name, columns.length])).toEqual([
    ["R", 1],
    ["E", 2],
  ]);
  expect(new Set(again.constants)).toEqual(new Set(query.constants));
});
