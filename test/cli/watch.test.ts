import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test, vi } from "vitest";
import { watchBuilds } from "../../compiler/tools/cli/watch.js";
import { Project } from "./support.js";
import { longTest } from "../support/share.js";

const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000 });

/** Runs `steps` while the command watches. */
async function watching(files, line, steps): Promise<void> {
  const project = new Project(files);
  const stop = new AbortController();
  const running = project.run(`${line} --watch`, { signal: stop.signal });
  const says = (pattern) => until(() => expect(project.output.stderr).toMatch(pattern));
  try {
    await says("watching");
    await steps({
      project,
      says,
      has: (name, text) =>
        until(() => expect(readFileSync(project.path(name), "utf8")).toContain(text)),
      write(name, text) {
        mkdirSync(dirname(project.path(name)), { recursive: true });
        writeFileSync(project.path(name), text);
      },
    });
  } finally {
    stop.abort();
  }
  expect((await running).status).toBe(0);
}

test("outlives a fault, an editor's rename and a removal", () =>
  watching({ "q.fo": "E(" }, "@q.fo -o @q.ts", async ({ project, says, has, write }) => {
    await says(/error\[[^]*watching/);
    write("q.fo", "First(x)");
    await has("q.ts", "First");
    write("q.tmp", "Second(x)");
    renameSync(project.path("q.tmp"), project.path("q.fo"));
    await has("q.ts", "Second");
    rmSync(project.path("q.fo"));
    await says("no such file");
    write("q.fo", "Third(x)");
    await has("q.ts", "Third");
  }));

test("sees an import that is written during a run, though its date is a little earlier", async () => {
  const project = new Project({ "q.fo": "" });
  const build = { input: project.path("q.fo") };
  const stop = new AbortController();
  const now = vi.spyOn(Date, "now").mockReturnValueOnce(Date.now() + 20);
  const run = vi.fn(async () => {
    if (run.mock.calls.length > 1) stop.abort();
    else writeFileSync(project.path("defs.fo"), "");
    return new Map([[build, [build.input, project.path("defs.fo")]]]);
  });
  await watchBuilds([build], run, { signal: stop.signal, stderr: { write() {} } });
  now.mockRestore();
  expect(run).toHaveBeenCalledTimes(2);
});

longTest("outlives the removal of folders, and a start without them", () =>
  watching({}, "@a/b/q.fo -o @a/q.ts", async ({ project, says, has, write }) => {
    write("a/b/q.fo", "First(x)");
    await has("a/q.ts", "First");
    rmSync(project.path("a"), { recursive: true });
    await says(/wrote[^]*no such file/);
    write("a/b/q.fo", "Second(x)");
    await has("a/q.ts", "Second");
    // At once, and with the same text.
    rmSync(project.path("a"), { recursive: true });
    write("a/b/q.fo", "Second(x)");
    await has("a/q.ts", "Second");
    write("a/b/q.fo", "Third(x)");
    await has("a/q.ts", "Third");
  }),
);

longTest(
  "follows imports as they come and go, and compiles only the queries that a change reaches",
  () =>
    watching(
      { "q.fo": 'import "./schema.fo" D(x)', "r.fo": "A(x)", "schema.fo": "def D(x) := First(x)" },
      "@q.fo @r.fo @schema.fo --out-dir @gen",
      async ({ project, says, has, write }) => {
        write("schema.fo", 'import "./deep/defs.fo"');
        await says(/schema.fo:1:\d+: error.*defs.fo/);
        write("deep/defs.fo", "def D(x) := Second(x)");
        await has("gen/q.ts", "Second");
        write("deep/defs.fo", "def D(x) := Third(x)");
        await has("gen/q.ts", "Third");
        expect(project.output.stderr.match(/gen\/r\.ts/g)).toHaveLength(1);
      },
    ),
);
