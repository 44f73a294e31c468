import { expect, test } from "vitest";
import { diagnose } from "../check/helpers.js";

test.each([
  ["x == y", ["x = y"]],
  ["\\exists x A(x)", ["exists x A(x)", "∃ x A(x)"]],
  ["A('a')", ['A("a")']],
  ["query q(x) = A(x)", ["query q(x) := A(x)"]],
  ["A(x), B(x)", ["A(x) & B(x)"]],
  ["∃xP(x)", ["∃x P(x)"]],
  ["exist y. A(y)", ["exists y. A(y)"]],
  ["sort S: strng A(x)", ["sort S: string A(x)"]],
  ["exists x: S. true", ["sort S\nexists x: S. true"]],
  ["query q() := A(y)", ["query q(y) := A(y)", "query q() := exists y. A(y)"]],
  [
    "query q(user) := A(usr)",
    [
      "query q(user) := A(user)",
      "query q(user, usr) := A(usr)",
      "query q(user) := exists usr. A(usr)",
    ],
  ],
  ["A(user) order by usr", ["A(user) order by user"]],
  ["relation R(a, b, c) R(x)", ["relation R(a, b, c) R(x, _, _)"]],
  ["relation R(a, b) R()", ["relation R(a, b) R(_, _)"]],
  ["sort S: string relation R(a: S) R(7)", ['sort S: string relation R(a: S) R("7")']],
  ["sort User relation R(User) R(x)", ["sort User relation R(user: User) R(x)"]],
  ["relation Follows(a) Folows(x)", ["relation Follows(a) Follows(x)"]],
  ["∀y ((A(y)) /* ∧ */ ∧ B(y) ∧ C(y))", ["∀y ((A(y)) /* ∧ */ → B(y) ∧ C(y))"]],
  ["exists y. A(y) implies B(y)", ["exists y. A(y) and B(y)"]],
  ["exists y. A(y) -> B(y) | C(y)", []],
])("the fixes of %s", (source, expected) => {
  const [{ fixes }] = diagnose(source);
  const fixed = fixes.map(
    ({ start, end, text }) => source.slice(0, start) + text + source.slice(end),
  );
  expect(fixed).toEqual(expected);
  expect(fixed.flatMap(diagnose)).toEqual([]);
});
