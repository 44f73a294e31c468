/** CommonJS, and a copy of the runtime. scripts/check-package.ts tries them in Jest and TypeScript 5. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { planBuilds } from "../../compiler/tools/cli/builds.js";
import { isLong } from "../support/share.js";
import { Project } from "./support.js";

const done = { status: 0, stdout: "", stderr: "" };
const source = "A(x) & !E(x, x)";
const db = { A: [1, 2], E: [[1, 1]] };

/** A project whose package.json has this type, or no type, or is not there. */
const projectOf = (type: string, files = {}) =>
  new Project({
    "q.fo": source,
    ...(type !== "none" && { "package.json": JSON.stringify(type === "untyped" ? {} : { type }) }),
    ...files,
  });

function plan(project: Project, flags: Record<string, unknown>) {
  const paths = Object.entries(flags).map(([name, value]) => [
    name,
    ["output", "outDir", "runtime"].includes(name) ? project.path(value as string) : value,
  ]);
  return planBuilds([project.path("q.fo")], Object.fromEntries(paths)).modules[0];
}

describe("the kind of module", () => {
  test.each([
    ["commonjs", { output: "a/b/q.js" }, "a/b/q.js a/b/q.d.ts commonjs"],
    ["module", { output: "q.js" }, "q.js q.d.ts esm"],
    ["untyped", { output: "q.js" }, "q.js q.d.ts esm"],
    ["commonjs", { output: "q.mjs" }, "q.mjs q.d.mts esm"],
    ["module", { output: "q.cjs" }, "q.cjs q.d.cts commonjs"],
    ["commonjs", { output: "esm/q.js" }, "esm/q.js esm/q.d.ts esm"],
    ["commonjs", { output: "q.js", module: "esm" }, "q.js q.d.ts esm"],
    ["untyped", { output: "q.js", module: "commonjs" }, "q.js q.d.ts commonjs"],
    ["commonjs", { outDir: "gen", js: true }, "gen/q.js gen/q.d.ts commonjs"],
    ["module", { outDir: "gen", module: "commonjs" }, "gen/q.cjs gen/q.d.cts commonjs"],
  ])("in a package of type %s, %o", (type, flags, expected) => {
    const project = projectOf(type, { "esm/package.json": '{ "type": "module" }' });
    const { path, declarations, form } = plan(project, flags).target;
    expect(`${path} ${declarations} ${form.module}`.replaceAll(project.path(""), "")).toBe(
      expected,
    );
  });

  test("cannot be told from a broken package.json, which is named", async () => {
    const project = projectOf("none", { "package.json": "{" });
    const { status, stderr } = await project.run("@q.fo -o @q.js");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*package.json decides/)]);
    expect(await project.run("@q.fo -o @q.cts")).toEqual(done);
  });

  test("is chosen by --module on standard output", async () => {
    const { stdout } = await projectOf("module").run("@q.fo --module commonjs");
    expect(stdout).toContain('const runtime = require("fo2ts/runtime");');
  });
});

describe("--runtime", () => {
  test.each([
    ["module", "gen/q.ts", "gen/runtime.ts", "./runtime.js"],
    ["none", "gen/q.ts", "lib/runtime.ts", "../lib/runtime.js"],
    ["commonjs", "gen/q.ts", "gen/runtime.ts", "./runtime"],
    ["untyped", "q.ts", "..lib/runtime.ts", "./..lib/runtime"],
    ["commonjs", "q.mts", "runtime.mts", "./runtime.mjs"],
    ["module", "q.cts", "runtime.cts", "./runtime.cjs"],
    ["commonjs", "q.ts", "runtime.js", "./runtime.js"],
    ["module", "link/q.js", "runtime.js", "../../runtime.js"],
  ])("in a package of type %s, %s imports %s as %s", (type, output, runtime, specifier) => {
    const project = projectOf(type);
    mkdirSync(project.path("real/folder"), { recursive: true });
    symlinkSync("real/folder", project.path("link"));
    expect(plan(project, { output, runtime }).runtimeImport).toBe(specifier);
  });

  test.runIf(isLong)(
    "writes one copy, on which the modules run with no fo2ts, and --check looks at it",
    async () => {
      const project = projectOf("commonjs", { "r.fo": "E(x, y)" });
      const line = "@q.fo @r.fo --out-dir @gen --js --runtime @lib/runtime.js";
      expect(await project.run(line)).toEqual(done);
      expect(readdirSync(project.path("lib")).sort()).toEqual(["runtime.d.ts", "runtime.js"]);
      expect(readFileSync(project.path("gen/q.d.ts"), "utf8")).toContain(
        'from "../lib/runtime.js"',
      );
      const load = createRequire(project.path("main.js"));
      expect([...load("./gen/q.js").prepare(db)]).toEqual([[2]]);
      for (const name of ["./gen/q.js", "./gen/r.js"]) {
        expect(() => load(name).prepare({})).toThrow(load("./lib/runtime.js").DataError);
      }

      rmSync(project.path("lib/runtime.js"));
      expect(await project.run(`${line} --check`)).toEqual({
        status: 1,
        stdout: "",
        stderr: "error: @lib/runtime.js is missing; run the same command without --check\n",
      });
    },
  );

  test("writes nothing if the query is faulty, or if the copy cannot be written", async () => {
    const project = projectOf("module", { "bad.fo": "E(", "lib/.prettierrc": "{" });
    expect((await project.run("@bad.fo -o @q.ts --runtime @runtime.ts")).status).toBe(1);
    expect((await project.run("@q.fo -o @q.ts --runtime @lib/runtime.ts")).status).toBe(1);
    expect(["q.ts", "runtime.ts"].filter((name) => existsSync(project.path(name)))).toEqual([]);
  });
});
