import { describe, expect, test } from "vitest";
import { print } from "../../compiler/decompose/print.js";
import { analyze, checkSource } from "../../compiler/facade.js";
import { namesOf, relationsOf } from "../../compiler/plan/names.js";
import { printTable } from "../../compiler/plan/print.js";

function planned(source) {
  const { plan } = analyze(checkSource(source));
  const names = namesOf(plan);
  return { plan, names, spelled: (formula) => print(formula, names.spelled) };
}

describe("levels", () => {
  const levelsOf = (source) => {
    const { plan, spelled } = planned(source);
    return plan.cases[0].levels.map(({ variable, guard, killers, bounds }) =>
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
  const coefficients = (source) =>
    planned(source).plan.cases[0].count.terms.map((term) => term.coefficient);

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

describe("tables", () => {
  const stored = (source, stage) => {
    const { plan, names } = planned(source);
    return plan.tables[stage].flatMap(relationsOf).map((relation) => names.relation(relation));
  };

  test("a quantifier whose variables are bound is tested in place", () => {
    expect(stored("E(x, z) & !exists y. E(x, y) & E(y, z)", "prepare")).toEqual(["Answers"]);
  });

  test("counting stores no pairs", () => {
    const { plan, names } = planned("x != z & !E(x, z) & exists y. E(x, y) & E(y, z)");
    const text = plan.tables.count.flatMap((table) => printTable(table, names)).join("\n");
    expect(plan.tables.count.map(({ kind }) => kind)).toEqual(["tally"]);
    expect(text).not.toContain("Answers");
  });

  test("an acyclic join is counted through weights", () => {
    const { plan } = planned("E(w, x) & E(x, y) & E(y, z)");
    expect(plan.tables.count.map(({ kind }) => kind)).toEqual(["weights", "tally"]);
  });
});
