import { expect, test } from "vitest";
import { printQuery } from "../../compiler/check/print.js";
import { limits } from "../../compiler/diagnostics/limits.js";
import { check, codes } from "./helpers.js";
import { share } from "../support/share.js";

const list = (n: number, item: (i: number) => string, separator = ""): string =>
  Array.from({ length: n }, (_, i) => item(i)).join(separator);

const defs = (n: number, body: (callee: string) => string): string =>
  `def D0(x) := A(x)\n${list(n - 1, (i) => `def D${i + 1}(x) := ${body(`D${i}(x)`)}\n`)}D${n - 1}(x)`;

const nested: Record<string, (levels: number) => string> = {
  parentheses: (n) => `${"(".repeat(n)}A(x)${")".repeat(n)}`,
  negations: (n) => `${"!".repeat(n)}A(x)`,
  implications: (n) => list(n + 1, () => "A(x)", "->"),
  equivalences: (n) => list(n + 1, () => "A(x)", "<->"),
  quantifiers: (n) => `${"exists x.".repeat(n)}A(x)`,
  "variables of one quantifier": (n) => `exists ${list(n, (i) => `x${i}`, ",")}. true`,
  "calls of defs": (n) => defs(Math.min(n, 20_000), (callee) => callee),
};

test.each(share(Object.entries(nested), 4))("%s nest up to the limit", (_, source) => {
  expect(codes(printQuery(check(source(limits.depth))))).toEqual([]);
  expect(codes(source(limits.depth + 1))).toEqual(["too-deep"]);
  expect(codes(source(50_000))).toEqual(["too-deep"]);
});

test("parentheses that are never closed are too deep as well", () => {
  expect(codes("(".repeat(limits.depth + 1))).toEqual(["too-deep"]);
});

test.each(share(["|", "&"], 2))("a chain of %s is bounded by its atoms alone", (connective) => {
  expect(codes(list(limits.atoms, () => "A(x)", connective))).toEqual([]);
  expect(codes(list(limits.atoms + 1, () => "A(x)", connective))).toEqual(["too-many-atoms"]);
});

test("defs count as their expansions, called or not", () => {
  const doubling = (n: number): string => defs(n, (callee) => `${callee} & ${callee}`);
  expect(codes(doubling(14))).toEqual([]);
  expect(codes(doubling(15))).toEqual(["too-many-atoms"]);
  expect(codes(doubling(90))).toEqual(["too-many-atoms"]);
  expect(codes(doubling(14).replace(/.*$/, "def Unused(x) := D13(x)\n$&"))).toEqual([
    "too-many-atoms",
  ]);
});

test.each<[string, (names: string) => string]>([
  ["a head", (names) => `query q(${names}) := true`],
  ["a def", (names) => `def D(${names}) := true; true`],
  ["a declaration", (names) => `relation R(${names}); true`],
  ["an atom", (names) => `exists ${names}. R(${names})`],
  ["a bare formula", (names) => `A(${names.replaceAll(",", ") & A(")})`],
])("%s is as wide as the limit", (_, source) => {
  expect(codes(source(list(limits.arity, (i) => `x${i}`, ",")))).toEqual([]);
  expect(codes(source(list(limits.arity + 1, (i) => `x${i}`, ",")))).toEqual(["too-wide"]);
});

test("the source is measured in UTF-8 bytes", () => {
  expect(codes("true".padEnd(limits.sourceBytes))).toEqual([]);
  expect(codes("true //é".padEnd(limits.sourceBytes))).toEqual(["source-too-large"]);
});

test("a run stops at the limit of errors", () => {
  expect(codes("@;".repeat(1000))).toHaveLength(limits.errors);
  expect(codes(`query q() := ${list(1000, (i) => `A(x${i})`, "&")}`)).toHaveLength(limits.errors);
});
