/** Where the compiler's two results go. The compiler is a stand-in that echoes its options. */
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Project } from "./support.js";

vi.mock("../../compiler/index.js", () => ({
  compile: async (_source: string, options: { language: string; inlineRuntime: boolean }) => ({
    code: `${options.language}, inline ${options.inlineRuntime}`,
    declarations: options.language === "js" ? "types" : undefined,
    warnings: [],
  }),
}));

test.each([
  ["-o @gen/q.js", { "q.js": "js, inline false", "q.d.ts": "types" }],
  ["-o @gen/q.mjs", { "q.mjs": "js, inline false", "q.d.mts": "types" }],
  ["--out-dir @gen --js", { "q.js": "js, inline false", "q.d.ts": "types" }],
  ["--out-dir @gen --inline-runtime", { "q.ts": "ts, inline true" }],
])("%s", async (flags, expected) => {
  const project = new Project({ "q.fo": "Blue(x)" });
  await project.run(`@q.fo ${flags}`);
  const names = readdirSync(project.path("gen"));
  const written = names.map((name) => [name, readFileSync(project.path(`gen/${name}`), "utf8")]);
  expect(Object.fromEntries(written)).toEqual(expected);
});

test("--check looks at the declarations too", async () => {
  const project = new Project({ "q.fo": "Blue(x)" });
  await project.run("@q.fo -o @q.js");
  rmSync(project.path("q.d.ts"));
  const { status, stderr } = await project.run("@q.fo -o @q.js --check");
  expect([status, stderr]).toEqual([1, expect.stringContaining("@q.d.ts is missing")]);
});
