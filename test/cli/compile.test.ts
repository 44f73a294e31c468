import { existsSync, linkSync, lstatSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, test, vi } from "vitest";
import { compile } from "../../compiler/index.js";
import { Project } from "./support.js";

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
  ["--out-dir @gen --js", "q.js", "q.d.ts"],
])("%s writes JavaScript and its types, and --check looks at both", async (flags, js, types) => {
  const project = new Project({ "q.fo": source });
  const expected = await compile(source, { fileName: "q.fo", language: "js" });
  await project.run(`@q.fo ${flags}`);
  expect(textOf(project, `gen/${js}`)).toBe(expected.code);
  expect(textOf(project, `gen/${types}`)).toBe(expected.declarations);

  rmSync(project.path(`gen/${types}`));
  const { status, stderr } = await project.run(`@q.fo ${flags} --check`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${types} is missing`)]);
});

test("--inline-runtime leaves no import", async () => {
  const { stdout } = await new Project({ "q.fo": source }).run("@q.fo --inline-runtime");
  expect(stdout).toContain("export function prepare");
  expect(stdout).not.toMatch(/^import /m);
});

test("the output follows the prettier configuration where it lands", async () => {
  const project = new Project({
    "q.fo": source,
    "app/.prettierrc": '{ "singleQuote": true, "semi": false }',
    "app/.editorconfig": "[*]\nindent_style = tab\n",
    "broken/.prettierrc.json": "{",
  });
  await project.run("@q.fo -o @app/q.ts");
  expect(textOf(project, "app/q.ts")).toMatch(/from 'fo2ts\/runtime'\n[^]*\n\t\w/);
  const { status, stderr } = await project.run("@q.fo -o @broken/q.ts");
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("prettier configuration for @broken"),
  ]);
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
  ["@q.fo -o @q.cjs", /ES module/],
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

describe("--watch", () => {
  test("outlives a fault, an editor's rename and a removal", async () => {
    const project = new Project({ "q.fo": "E(" });
    const stop = new AbortController();
    const watching = project.run("@q.fo -o @q.ts --watch", { signal: stop.signal });
    const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000 });
    const untilOutputHas = (name: string) =>
      until(() => expect(textOf(project, "q.ts")).toContain(name));

    await until(() => expect(project.output.stderr).toMatch(/error\[[^]*watching/));
    writeFileSync(project.path("q.fo"), "First(x)");
    await untilOutputHas("First");
    writeFileSync(project.path("q.tmp"), "Second(x)");
    renameSync(project.path("q.tmp"), project.path("q.fo"));
    await untilOutputHas("Second");
    rmSync(project.path("q.fo"));
    await until(() => expect(project.output.stderr).toContain("no such file"));
    writeFileSync(project.path("q.fo"), "Third(x)");
    await untilOutputHas("Third");

    stop.abort();
    expect((await watching).status).toBe(0);
  });
});
