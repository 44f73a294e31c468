import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile, explain } from "../../compiler/index.js";
import { Project } from "../cli/support.js";
import { codes } from "./helpers.js";

const schema = "sort User: number\nrelation Follows(who: User, whom: User)\n";

function optionsFor(files, fileName = "app/q.fo") {
  const readImport = async (path) => files[path] ?? Promise.reject(new Error("no such file"));
  return { fileName, readImport, prettier: false };
}

const failure = (source, files) => compile(source, optionsFor(files)).catch((error) => error);

const places = ({ diagnostics }) =>
  diagnostics.map(
    ({ code, fileName = "", line, column }) => `${code} ${fileName}:${line}:${column}`,
  );

test("declarations count as if they stood at the import, and a file counts once", async () => {
  const def = "def Friends(a, b) := Follows(a, b) & Follows(b, a)";
  const options = optionsFor({
    "schema.fo": schema,
    "app/lib/defs.fo": `import "../../schema.fo" ${def}`,
  });
  const source = 'import "./lib/defs.fo"; import "../app/../schema.fo" Friends(x, y)';
  const { code, imports } = await compile(source, options);
  expect(code).toBe((await compile(`${schema} ${def} Friends(x, y)`, options)).code);
  expect(imports).toEqual(["app/lib/defs.fo", "schema.fo"]);
  expect((await explain(source, { ...options, gaifman: true })).normalForm).toContain("sort User");
});

test("an error and its note each point into their own file", async () => {
  const error = await failure('relation R(a)\nimport "a.fo"\nR(x)', {
    "app/a.fo": "\n\ndef D() := R(1, 2)",
  });
  expect(error.message.split("\n").slice(0, 5)).toEqual([
    "app/a.fo:3:12: error[wrong-arity]: `R` takes 1 argument, but has 2 here",
    "  3 | def D() := R(1, 2)",
    "    |            ^",
    "  app/q.fo:1:10: note: it is declared here",
    "  1 | relation R(a)",
  ]);
});

test("what comes first is decided by the imports, not by offsets", async () => {
  const files = {
    "app/a.fo": `${" ".repeat(99)}def Early() := true`,
    "app/b.fo": "def D() := Late()",
  };
  expect((await failure('import "a.fo" Early()', files)).warnings).toEqual([]);
  expect(places(await failure('import "b.fo" def Late() := true D()', files))).toEqual([
    "later-def app/b.fo:1:12",
  ]);
});

test.each([
  ["a missing file", {}, ["unreadable-import :1:8"]],
  [
    "a cycle",
    { "app/a.fo": 'import "b.fo"', "app/b.fo": 'import "a.fo"' },
    ["import-cycle app/b.fo:1:8"],
  ],
  ["a cycle through the query", { "app/a.fo": 'import "./q.fo"' }, ["import-cycle app/a.fo:1:8"]],
  ["a query", { "app/a.fo": "query p(x) := A(x) order by x" }, ["query-in-import app/a.fo:1:7"]],
  ["a syntax error", { "app/a.fo": "sort S\nrelation R(" }, ["syntax-error app/a.fo:2:12"]],
])("%s", async (_, files, expected) => {
  expect(places(await failure('import "a.fo" A(x)', files))).toEqual(expected);
});

test("an import after the query is one error", async () => {
  expect(places(await failure('A(x) import "a.fo"', { "app/a.fo": schema }))).toEqual([
    "misplaced-statement :1:13",
  ]);
});

test("a warning names its file", async () => {
  const { warnings } = await failure('import "a.fo" D()', {
    "app/a.fo": "def D() := forall y. A(y) & B(y)",
  });
  expect(warnings).toMatchObject([{ code: "forall-with-and", fileName: "app/a.fo" }]);
});

test("after an error, a watcher still learns of every file", async () => {
  const error = await failure('sort ( import "a.fo" A(x', { "app/a.fo": '@ import "gone.fo"' });
  expect(error.imports).toEqual(["app/a.fo", "app/gone.fo"]);
});

test("imports that never end are cut off", async () => {
  const endless = compile('import "a/a.fo" A(x)', { readImport: () => 'import "a/a.fo"' });
  await expect(endless).rejects.toThrow("at most 500 files");
});

test("`import` is a name wherever it was one", () => {
  const sources = [
    "import(import)",
    'import = "a"',
    'def D(import) := 1 = import "a" = y',
    "important(x)",
  ];
  expect(sources.flatMap(codes)).toEqual([]);
});

describe("from files", () => {
  test("explain follows imports, and links lead to one file", async () => {
    const project = new Project({
      "schema.fo": schema,
      "q.fo": 'import "schema.fo" import "link.fo" Follows(x, _)',
    });
    symlinkSync(project.path("schema.fo"), project.path("link.fo"));
    for (const flags of ["", "--gaifman"]) {
      expect(await project.run(`explain @q.fo ${flags}`)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("User"),
      });
    }
  });

  test("run follows imports", async () => {
    const project = new Project({
      "schema.fo": schema,
      "q.fo": 'import "schema.fo" Follows(x, _)',
      "Follows.csv": "who,whom\n1,2\n",
    });
    expect(await project.run("run @q.fo --data @")).toEqual({
      status: 0,
      stdout: "x\n1\n",
      stderr: "",
    });
  });

  test.each([
    ["gone.fo", "no such file or directory"],
    [".", "it is not a file"],
  ])("importing %s says why it fails", async (path, reason) => {
    const { status, stderr } = await new Project({ "q.fo": `import "${path}" A(x)` }).run(
      "explain @q.fo",
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(new RegExp(`^@q.fo:1:8: error.unreadable-import.*: ${reason}\n`));
  });

  test("an import is decoded as a query is, and no message names --encoding", async () => {
    const old = Buffer.from('def Swiss(x) := x = "Zürich"\n', "latin1");
    const project = new Project({
      "old.fo": old,
      "q.fo": 'import "old.fo" Swiss(x)',
      "mixed.fo": Buffer.concat([old, Buffer.from('Swiss("é")')]),
    });
    expect(await project.run("explain @q.fo --gaifman")).toMatchObject({
      stdout: expect.stringContaining('"Zürich"'),
      stderr:
        "warning: @old.fo:1: is not UTF-8, so it was read as Windows-1252; save it as UTF-8\n",
    });
    const { stderr } = await project.run("explain @mixed.fo");
    expect(stderr).toMatch(/nor all Windows-1252; save it as UTF-8\n$/);
  });
});
