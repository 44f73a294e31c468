/** The built `run` keeps compiled code in the user's cache folder, and answers whatever is there. */
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { outcomeOf, Project } from "./support.js";

function setUp() {
  const project = new Project({ "q.fo": "A(x)", "A.csv": "1\n2\n", file: "" });
  onTestFinished(() => void vi.unstubAllEnvs());
  const run = async (home = "cache") => {
    vi.stubEnv("XDG_CACHE_HOME", project.path(home));
    const outcome = await outcomeOf(project.start("run q.fo -d A.csv --count"));
    expect(outcome).toEqual({ status: 0, stdout: "2\n", stderr: "" });
  };
  const folder = project.path("cache/fo2ts");
  return { run, folder, files: () => readdirSync(folder).map((name) => join(folder, name)) };
}

test("a cache is written once, and again if it is damaged", async () => {
  const { run, files } = setUp();
  const inodes = () => files().map((file) => statSync(file).ino);
  await run();
  const first = inodes();
  expect(first.length).toBeGreaterThan(0);
  await run();
  expect(inodes()).toEqual(first);
  for (const file of files()) writeFileSync(file, readFileSync(file).fill(7, 5000, 9000));
  await run();
  for (const file of files())
    expect(readFileSync(file).includes(Buffer.alloc(4000, 7))).toBe(false);
});

test("a folder that others can write to, or that cannot be made, is not used", async () => {
  const { run, folder, files } = setUp();
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o777);
  await run();
  expect(files()).toEqual([]);
  await run("file");
});
