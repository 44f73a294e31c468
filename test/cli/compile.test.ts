import { existsSync, linkSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { closeSync, openSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { Project } from "./support.js";
import { longTest } from "../support/share.js";

const source = 'Blue(x) &\n!E(x, "é")\n';
const { code } = await compile(source, { fileName: "q.fo" });
const done = { status: 0, stdout: "", stderr: "" };
const textOf = (project: Project, name: string) => readFileSync(project.path(name), "utf8");

test("writes to standard output, or to -o in a folder that it makes", async () => {
  const project = new Project({ "q.fo": source });
  expect(await project.run("@q.fo")).toEqual({ ...done, stdout: code });
  expect(await project.run("@q.fo -o @gen/q.ts")).toEqual(done);
  expect(textOf(project, "gen/q.ts")).toBe(code);
  expect(readdirSync(project.path("gen"))).toEqual(["q.ts"]);
});

test.each<[string, string | Uint8Array]>([
  ["a byte-order mark and CRLF", `\ufeff${source.replaceAll("\n", "\r\n")}`],
  ["CR", source.replaceAll("\n", "\r").trimEnd()],
  ["UTF-16", iconv.encode(`\ufeff${source}`, "utf-16le")],
  ["Windows-1252", iconv.encode(source, "windows-1252")],
])("a source with %s gives the same module", async (_, content) => {
  expect((await new Project({ "q.fo": content }).run("@q.fo")).stdout).toBe(code);
});

test("a fault is shown in its place, and leaves the old output", async () => {
  const project = new Project({ "q.fo": "query q(x) := E(x, y)", "q.ts": "old" });
  const { status, stdout, stderr } = await project.run("@q.fo -o @q.ts");
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^@q.fo:1:20: error\[unbound-variable\]/);
  expect(textOf(project, "q.ts")).toBe("old");
});

test("a file that cannot be read or written is named", async () => {
  const project = new Project({ "q.fo": source, file: "" });
  expect(await project.run("@no.fo")).toEqual({
    status: 1,
    stdout: "",
    stderr: "error: @no.fo: cannot be read: no such file or directory\n",
  });
  const { status, stderr } = await project.run("@q.fo -o @file/q.ts");
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: @file\/q.ts: cannot be written/),
  ]);
});

test("--strict turns a warning into a failure that writes nothing", async () => {
  const project = new Project({ "q.fo": "exists y. E(x, y) -> Blue(y)" });
  const warned = { stdout: "", stderr: expect.stringContaining("warning[") };
  expect(await project.run("@q.fo -o @strict.ts --strict")).toEqual({ status: 1, ...warned });
  expect(await project.run("@q.fo -o @q.ts")).toEqual({ status: 0, ...warned });
  expect(readdirSync(project.folder).sort()).toEqual(["q.fo", "q.ts"]);
});

test("--out-dir compiles every input that it can", async () => {
  const project = new Project({ "bad.fo": "E(", "a/q.fo": source, "r.fo": "Red(x)" });
  expect((await project.run("@bad.fo @a/q.fo @r.fo --out-dir @gen")).status).toBe(1);
  expect(readdirSync(project.path("gen")).sort()).toEqual(["q.ts", "r.ts"]);
  expect(textOf(project, "gen/q.ts")).toBe(code);
});

test("a stale output is replaced whole, through a link, and a fresh one is left alone", async () => {
  const project = new Project({ "q.fo": source, "real.ts": "old" });
  symlinkSync("real.ts", project.path("q.ts"));
  linkSync(project.path("real.ts"), project.path("reader"));
  await project.run("@q.fo -o @q.ts");
  expect([textOf(project, "real.ts"), textOf(project, "reader")]).toEqual([code, "old"]);
  expect(lstatSync(project.path("q.ts")).isSymbolicLink()).toBe(true);

  const { ino, mtimeMs } = statSync(project.path("real.ts"));
  await project.run("@q.fo -o @q.ts");
  expect(statSync(project.path("real.ts"))).toMatchObject({ ino, mtimeMs });
});

test("--check writes nothing, and accepts a CRLF checkout", async () => {
  const project = new Project({
    "q.fo": source,
    "old.ts": "old",
    "crlf.ts": code.replaceAll("\n", "\r\n"),
  });
  expect(await project.run("@q.fo -o @crlf.ts --check")).toEqual(done);
  for (const [name, state] of [
    ["old.ts", "stale"],
    ["none.ts", "missing"],
  ]) {
    const { status, stderr } = await project.run(`@q.fo -o @${name} --check`);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`@${name} is ${state}`)]);
  }
  expect([textOf(project, "old.ts"), existsSync(project.path("none.ts"))]).toEqual(["old", false]);
});

test.each([
  ["-o @gen/q.js", "q.js", "q.d.ts"],
  ["-o @gen/q.mjs", "q.mjs", "q.d.mts"],
  ["-o @gen/q.cjs", "q.cjs", "q.d.cts"],
  ["--out-dir @gen --js", "q.js", "q.d.ts"],
])("%s writes JavaScript and its types, and --check looks at both", async (flags, js, types) => {
  const project = new Project({ "q.fo": source });
  const module = js === "q.cjs" ? "commonjs" : "esm";
  const expected = await compile(source, { fileName: "q.fo", language: "js", module });
  await project.run(`@q.fo ${flags}`);
  expect(textOf(project, `gen/${js}`)).toBe(expected.code);
  expect(textOf(project, `gen/${types}`)).toBe(expected.declarations);

  rmSync(project.path(`gen/${types}`));
  const { status, stderr } = await project.run(`@q.fo ${flags} --check`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${types} is missing`)]);
});

longTest("--inline-runtime leaves no import", async () => {
  const { stdout } = await new Project({ "q.fo": source }).run("@q.fo --inline-runtime");
  expect(stdout).toContain("export function prepare");
  expect(stdout).not.toMatch(/^import /m);
});

test("the output follows the prettier configuration where it lands", async () => {
  const project = new Project({
    "q.fo": source,
    "app/.prettierrc": '{ "singleQuote": true, "semi": false }',
    "app/.editorconfig": "[*]\nindent_style = tab\n",
  });
  await project.run("@q.fo -o @app/q.ts");
  expect(textOf(project, "app/q.ts")).toMatch(/from 'fo2ts\/runtime'\n[^]*\n\t\w/);
});

test("declarations are formatted with the options for their own path", async () => {
  const overrides = [
    { files: "*.js", options: { semi: false } },
    { files: "*.d.ts", options: { singleQuote: true } },
  ];
  const project = new Project({ "q.fo": source, ".prettierrc": JSON.stringify({ overrides }) });
  await project.run("@q.fo -o @q.js");
  expect(textOf(project, "q.js")).toContain('from "fo2ts/runtime"\n');
  expect(textOf(project, "q.d.ts")).toContain("from 'fo2ts/runtime';\n");
});

test.each([
  ["{", /cannot be read/],
  ["[1, 2", /cannot be read/],
  ["7", /cannot be read/],
  ['{ "overrides": 5 }', /cannot be read/],
  ['{ "tabWidth": "wide" }', /Invalid tabWidth value.*"wide"/],
  ['{ "overrides": [{ "files": "*.d.ts", "options": { "semi": 3 } }] }', /q.d.ts .*Invalid semi/],
])(
  "the prettier configuration %s is a clear error, and nothing is written",
  async (text, reason) => {
    const project = new Project({ "q.fo": source, ".prettierrc": text });
    const { status, stderr } = await project.run("@q.fo -o @q.js");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: the prettier configuration for @q\.[^\n]*\n$/);
    expect(stderr).toMatch(reason);
    expect(readdirSync(project.folder).sort()).toEqual([".prettierrc", "q.fo"]);
  },
);

describe.runIf(process.platform !== "win32")("a path that stands for a descriptor", () => {
  test.each(["/dev/stdout", "/dev/fd/1", "@link.ts"])("-o %s is standard output", async (path) => {
    const project = new Project({ "q.fo": source });
    symlinkSync("/dev/stdout", project.path("link.ts"));
    expect(await project.run(`@q.fo -o ${path}`)).toEqual({ ...done, stdout: code });
  });

  test("adds to the file behind it, and does not replace that", async () => {
    const project = new Project({ "q.fo": source, log: "before\n" });
    const descriptor = openSync(project.path("log"), "a");
    expect(await project.run(`@q.fo -o /dev/fd/${descriptor}`)).toEqual(done);
    writeFileSync(descriptor, "after\n");
    closeSync(descriptor);
    expect(textOf(project, "log")).toBe(`before\n${code}after\n`);
  });
});

describe("imports", () => {
  const files = {
    "q.fo": 'import "./lib/schema.fo"\nD(x)',
    "lib/schema.fo": 'import "./defs.fo"\nrelation A(a)',
    "lib/defs.fo": "def D(x) := A(x)",
  };

  test("--check follows them, and a fault in one is shown there", async () => {
    const project = new Project(files);
    expect(await project.run("@q.fo -o @q.ts")).toEqual(done);
    expect(await project.run("@q.fo -o @q.ts --check")).toEqual(done);
    writeFileSync(project.path("lib/defs.fo"), "def D(x) := !A(x)");
    expect((await project.run("@q.fo -o @q.ts --check")).stderr).toContain("@q.ts is stale");
    writeFileSync(project.path("lib/defs.fo"), "def D(x) := A(y)");
    expect((await project.run("@q.fo -o @q.ts")).stderr).toMatch(/^@lib\/defs.fo:1:15: error/m);
  });

  test("an input with no query is passed over if another imports it, and only then", async () => {
    const project = new Project({ ...files, "forgotten.fo": "relation B(b)" });
    const line = "@lib/defs.fo @lib/schema.fo @q.fo --out-dir @gen";
    expect(await project.run(line)).toEqual(done);
    expect(readdirSync(project.path("gen"))).toEqual(["q.ts"]);
    const { status, stderr } = await project.run(`@forgotten.fo ${line}`);
    expect([status, stderr.match(/^.*error.*/gm)]).toEqual([
      1,
      [expect.stringMatching(/^@forgotten.fo.*missing-query/)],
    ]);
  });
});

test.each([
  ["", /Usage/],
  ["@q.fo --frobnicate", /unknown option/],
  ["@q.fo @a/q.fo", /need --out-dir/],
  ["@q.fo @a/q.fo --out-dir @gen", /would both be written to @gen\/q.ts/],
  ["@q.fo -o @q.ts --out-dir @gen", /cannot be used with/],
  ["@q.fo -o @a/../q.fo", /is the input/],
  ["@q.fo -o @link.ts", /is the input/],
  ["@q.fo -o @a/q.fo", /is a query file/],
  ["@q.fo -o @a", /is a folder/],
  ["@q.fo -o @q.ts --js", /is a TypeScript file/],
  ["@q.fo -o @q.ts --module commonjs", /is a TypeScript file/],
  ["@q.fo -o @q.cjs --module esm", /cannot write a .cjs file/],
  ["@q.fo -o @q.mjs --module commonjs", /cannot write a .mjs file/],
  ["@q.fo --module umd", /esm, commonjs/],
  ["@q.fo --runtime @r.ts", /needs -o/],
  ["@q.fo -o @q.ts --runtime @r.ts --inline-runtime", /cannot be used with/],
  ["@q.fo -o @q.ts --runtime @a", /needs a .ts or .js file/],
  ["@q.fo -o @q.ts --runtime @r.d.ts", /needs a .ts or .js file/],
  ["@q.fo -o @q.ts --runtime @q.ts", /and the runtime would both be written/],
  ["@q.fo -o @q.ts --runtime @q.js", /hide the runtime/],
  ["@q.fo -o @q.ts --runtime @link.ts", /is the input/],
  ["@q.fo -o @q.ts --runtime @c#/r.ts", /cannot be imported/],
  ["@q.fo -o @q.cjs --runtime @r.ts", /use --runtime @r.cjs/],
  ["@q.fo -o /dev/stdout --check", /needs -o/],
  ["@q.fo --check", /needs -o/],
  ["@q.fo --watch", /needs -o/],
  ["--strict run @q.fo", /go after its name/],
])("fo2ts %s is wrong usage", async (line, message) => {
  const project = new Project({ "q.fo": source, "a/q.fo": source });
  symlinkSync("q.fo", project.path("link.ts"));
  expect(await project.run(line)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(project.folder).sort()).toEqual(["a", "link.ts", "q.fo"]);
});
