/** What only a process of the built command can show. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { outcomeOf, Project } from "./support.js";

const { version } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);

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
