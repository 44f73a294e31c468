import { expect, test } from "vitest";
import { checkSource, printQuery, readImports, scan } from "../../compiler/facade.js";
import { check, diagnose } from "./helpers.js";

test.each([
  ["key a, b", "key a, b"],
  ["key, b", "key, b"],
  ["key key: Id, key?", undefined],
  ["key key: Id, key lazy", "key key: Id, key lazy"],
  ["key?: Id, key query", "key?: Id, key query"],
])("the columns %s", (columns, printed) => {
  const source = `sort Id relation R(${columns}) true`;
  if (printed) expect(printQuery(check(source))).toContain(`relation R(${printed})`);
  else expect(diagnose(source).map(({ code }) => code)).toEqual(["duplicate-name"]);
});

test("a key is imported with its relation", async () => {
  const source = 'import "schema.fo" R(x, y)';
  const imports = await readImports(source, "q.fo", () => "relation R(a, key b)");
  const { columns } = checkSource(source, "q.fo", imports).query.relations[0]!;
  expect(columns.map(({ key }) => key)).toEqual([undefined, true]);
});

test.each([
  ["lazy query q(x) := A(x)", true],
  ["lazy query lazy(lazy) := key(lazy)", true],
  ["sort lazy lazy query q() := true", true],
  ["query q(x) := A(x)", false],
  ["lazy(key)", false],
  ["lazy = key", false],
  ["sort lazy query q() := true", false],
  ["def D(x, lazy) := x = lazy query q() := true", false],
])("%s is lazy: %s", (source, lazy) => {
  expect(check(source).lazy).toBe(lazy);
  expect(check(printQuery(check(source))).lazy).toBe(lazy);
  expect(scan(source).some(({ kind, text }) => kind === "keyword" && text === "lazy")).toBe(lazy);
});

test.each([
  ["live query live(live) := lazy(live)", true],
  ["sort live live query q() := true", true],
  ["live(lively)", false],
  ["def D(x, live) := x = live query q() := true", false],
])("%s is live: %s", (source, live) => {
  expect(check(printQuery(check(source)))).toMatchObject({ live, lazy: false });
  expect(scan(source).some(({ kind, text }) => kind === "keyword" && text === "live")).toBe(live);
});

test("a lazy query keeps its doc comment", () => {
  expect(check("/** All. */ lazy query q() := true").doc).toBe("All.");
});

test.each([
  ["lazy A(x)", "`lazy` goes before a query with a head"],
  ["live A(x)", "`live` goes before a query with a head"],
  ["lazy live query q() := true", "`lazy` or `live`, not both"],
  ["relation R(id: Id key) true", "`key` goes before a column's name"],
  ["def D(x) := A(x) & lazy query q() := true", "finish the statement before this one"],
])("%s is one syntax error", (source, help) => {
  expect(diagnose(source)).toMatchObject([
    { code: "syntax-error", help: expect.stringContaining(help) },
  ]);
});
