/** What only a process of the built command can show. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { outcomeOf, Project } from "./support.js";

const root = new URL("../..", import.meta.url);
const { version } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

/** Preloaded, these make any import of a package other than commander fail. */
const guard = {
  "guard.mjs": `import { register } from "node:module"; register("./hooks.mjs", import.meta.url);`,
  "hooks.mjs": `
    export async function resolve(specifier, context, next) {
      const found = await next(specifier, context);
      if (/node_modules\\/(?!commander\\/)/.test(found.url)) throw new Error("imported " + specifier);
      return found;
    }`,
};

test("--version and --help load no package but commander", async () => {
  const project = new Project({ ...guard, "q.fo": "A(x)" });
  const run = (line: string) => outcomeOf(project.start(line, ["--import", "./guard.mjs"]));
  expect(await run("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  for (const line of ["--help", "run --help"]) {
    expect(await run(line)).toEqual({
      status: 0,
      stdout: expect.stringContaining("Examples:"),
      stderr: "",
    });
  }
  expect((await run("q.fo")).stderr).toContain("imported");
});

test("fo2ts/load feeds a generated module, with no compiler loaded", async () => {
  const project = new Project({
    "q.fo": "relation E(from, to) E(x, y) & !E(y, x)",
    "E.csv": "to,from\n2,1\n",
  });
  await project.run("@q.fo -o @q.mjs --inline-runtime");
  const app = `
    import { createRequire } from "node:module";
    import { loadDatabase } from "fo2ts/load";
    import { prepare, schema } from ${JSON.stringify(pathToFileURL(project.path("q.mjs")))};
    const answers = [...prepare(await loadDatabase(schema, ${JSON.stringify(project.folder)}))];
    const files = Object.keys(createRequire(import.meta.url).cache);
    console.log(JSON.stringify([answers, files.filter((file) => file.includes("ts-morph"))]));`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", app], { cwd: root });
  expect(await outcomeOf(child)).toEqual({ status: 0, stdout: "[[[1,2]],[]]\n", stderr: "" });
});

test("a reader that leaves ends a listing of 10^12 answers, quietly", async () => {
  const rows = Array.from({ length: 10_000 }, (_, at) => at).join("\n");
  const child = new Project({ "q.fo": "A(x) & A(y) & A(z)" }).start("run q.fo --rel A=-");
  child.stdin.end(rows);
  const [stderr, closed] = [text(child.stderr), once(child, "close")];
  const [start] = await once(child.stdout, "data");
  child.stdout.destroy();
  expect(String(start)).toMatch(/^x,y,z\n/);
  expect([await closed, await stderr]).toEqual([[0, null], ""]);
});

test("a fault in piped data ends the command while the pipe is still open", async () => {
  const child = new Project({ "q.fo": "E(x, y)" }).start("run q.fo --rel E=-");
  child.stdin.write(`${"1,2\n".repeat(1000)}3,\n`);
  const outcome = await outcomeOf(child);
  expect(outcome).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^error: <stdin>:1001,.*\n$/),
  });
});
