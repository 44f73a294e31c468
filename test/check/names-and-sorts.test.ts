import { describe, expect, test } from "vitest";
import { argumentsOf, subformulas } from "../../compiler/check/walk.js";
import { check, codes, diagnose, films } from "./helpers.js";

const head = (source: string): string =>
  check(source)
    .head.map(({ name, sort }) => `${name}: ${sort.name}`)
    .join(", ");

const constants = (source: string): unknown[] =>
  check(source).constants.map(({ value, sort }) => [value, sort.name]);

describe("variables", () => {
  test("a bare formula's head is its free variables by first appearance", () => {
    expect(head("(exists x. E(x, z)) & 1 < dist(y, x)")).toBe("z: Element, y: Element, x: Element");
  });

  test("a shadowed name is two variables", () => {
    const query = check("query q(x) := (exists x. A(x)) & B(x)");
    const [inner, outer] = subformulas(query.body).flatMap(argumentsOf);
    expect(outer).toBe(query.head[0]);
    expect(inner).not.toBe(outer);
  });

  test("order by is completed with the rest of the head", () => {
    expect(check("T(x, y, z) order by y").order?.map(({ name }) => name)).toEqual(["y", "x", "z"]);
    expect(check("T(x, y, z)").order).toBeUndefined();
  });
});

describe("inference", () => {
  test.each([
    ["Saw(u, f)", "u: User, f: Film"],
    ["a = b & b < c & Saw(_, c)", "a: Film, b: Film, c: Film"],
    ["query q(a: Film, b, c) := a != b", "a: Film, b: Film, c: Element"],
    ["def D(a) := exists f. Saw(a, f)\nD(x)", "x: User"],
    ["def D(a: Film) := true\nD(x)", "x: Film"],
    ["def D(a, b) := a != b\nD(x, y) & Saw(y, _)", "x: User, y: User"],
    ["def D(a, unused) := Saw(a, _)\nD(x, f) & Saw(_, f)", "x: User, f: Film"],
    ["Saw(x, _) & exists x. Saw(_, x)", "x: User"],
    ["dist[Follows](x, y) <= 2", "x: User, y: User"],
    ["def Near(a, b) := dist[Follows](a, b) <= 2\nNear(x, y)", "x: User, y: User"],
    ["Saw(u, _) & Saw(_, f) & dist[Follows](u, f) = 3", "u: User, f: Film"],
  ])("%j gives %s", (source, expected) => {
    expect(head(films + source)).toBe(expected);
    expect(codes(films + source)).toEqual([]);
  });

  test("a def that fixes no sort serves each sort that calls it", () => {
    const source = `sort A\nsort B\ndef One(v) := v = 1\ndef Via(v) := One(v)\nquery q(a: A, b: B) := Via(a) & Via(b) & One(a)`;
    const { definitions } = check(source);
    expect(
      definitions.map(({ name, parameters }) => `${name} ${parameters[0]?.sort.name}`),
    ).toEqual(["One A", "One_2 B", "Via A", "Via_2 B"]);
    expect(constants(source)).toEqual([
      [1, "A"],
      [1, "B"],
    ]);
  });

  test("a conflict points at what gave the sort", () => {
    const [error] = diagnose(`${films}Saw(u, f) &\nFollows(u, f)`);
    expect(error).toMatchObject({
      message: "`f` has sort `Film`, but argument 2 of `Follows` has sort `User`",
      line: 6,
      notes: [{ span: { line: 5, column: 8 } }],
    });
  });

  test("sorts and relations may be declared in any order", () => {
    expect(head("def D(a) := R(a)\nrelation R(c: S)\nsort S\nD(x)")).toBe("x: S");
  });

  test("Element is listed only if something has it", () => {
    expect(check(`${films}Saw(u, _)`).sorts.map(({ name }) => name)).toEqual(["User", "Film"]);
    expect(check(`${films}exists x. true`).sorts.at(-1)).toEqual({
      name: "Element",
      type: "element",
    });
  });
});

describe("constants", () => {
  test("there is one for each value of a sort", () => {
    expect(constants('R(1, 1.0, "1", -0, 0, "\\u0031")')).toEqual([
      [1, "Element"],
      ["1", "Element"],
      [0, "Element"],
    ]);
  });

  test("a bigint keeps every digit", () => {
    expect(constants("sort Id: bigint\nquery q(x: Id) := x = -9007199254740993")).toEqual([
      [-9007199254740993n, "Id"],
    ]);
    expect(codes("sort Id: bigint\nquery q(x: Id) := x < 1.5")).toEqual(["constant-type"]);
  });

  test("a number must be exact", () => {
    expect(codes("R(9007199254740991)")).toEqual([]);
    expect(codes("R(-9007199254740993, 1e300, 1e999)")).toEqual(
      Array(3).fill("number-out-of-range"),
    );
  });

  test("an end of dist takes the one sort that can hold it", () => {
    expect(constants(`${films}dist(1, "Ran") = 1`)).toEqual([
      [1, "User"],
      ["Ran", "Film"],
    ]);
  });
});

describe("relations", () => {
  const arities = (source: string): string[] =>
    check(source).relations.map(({ name, columns }) => `${name}/${columns.length}`);

  test("a def that nothing calls still adds its relations and constants", () => {
    const source = "relation D(a)\ndef Unused(x) := R(x, 7)\nA(x)";
    expect(arities(source)).toEqual(["D/1", "R/2", "A/1"]);
    expect(constants(source)).toEqual([[7, "Element"]]);
  });

  test("one named only in dist is binary", () => {
    expect(arities("dist[E, T](x, y) < 2 & T(x, y, _)")).toEqual(["T/3", "E/2"]);
  });

  test("dist with no list follows those used later too", () => {
    const { body, relations } = check("dist(x, y) < 2 & E(x, y) & F(x, y)");
    expect(relations).toHaveLength(2);
    expect(subformulas(body)[1]).toMatchObject({ relations });
  });
});

test("errors of names and of sorts come in one run, in source order", () => {
  expect(codes(`${films}query q(u, f: Flim) := Saw(u) & Saw(f, _) & Saw(w, 1) order by z`)).toEqual(
    [
      "unknown-sort",
      "wrong-arity",
      "sort-conflict",
      "unbound-variable",
      "constant-type",
      "not-in-head",
    ],
  );
});

test.each([
  "forall y. (A(y) -> B(y)) & (C(y) -> D(y))",
  "forall y. R(x, y) & A(y) -> B(y)",
  "forall y. !R(x, y) & !R(y, x)",
  "forall y. A(x) & (R(x, y) -> B(y))",
  "exists y. R(x, y) & (A(y) -> B(y))",
  "exists y. A(x) -> R(x, y)",
  "(exists y. R(x, y)) -> A(x)",
  "relation Edge1(a, b)\nEdge1(x, y) & Edge2(x, y)",
  "relation E(a, b)\nE(x, y) & F(x, y)",
  "def Friends(a, b) := Friend(a, b) | Friend(b, a)\nFriends(x, y) & !Friend(x, y)",
])("no warning for %j", (source) => {
  expect(codes(source)).toEqual([]);
});
