import { expect, test } from "vitest";
import { explain } from "../../compiler/tools/explain/index.js";
import { Project, type Setting } from "../cli/support.js";
import { build } from "../support/build.js";

const SOURCE = "Blue(x) & Red(y) & !E(x, y)";

const FILES = {
  "q.fo": SOURCE,
  "bad.fo": "Blue(x) &",
  "lapse.fo": "exists z. x < z & z < y & !E(x, z) & !E(z, y)",
  "data/Blue.csv": "1\n2\n",
  "data/Red.csv": "3\n4\n",
  "data/E.csv": "1,3\n",
};

const run = (line: string, setting?: Setting) => new Project(FILES).run(line, setting);

test("prints the stages in order, in the symbols of logic", async () => {
  const { status, stdout, stderr } = await run("explain @q.fo");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.match(/(?<=^\d\. ).*/gm)).toEqual([
    "Query",
    "Gaifman's step",
    "Partitions",
    "Feferman–Vaught products",
    "Loops",
    "Counting",
    "Tables",
    "Bounds",
  ]);
  expect(stdout).toContain("Blue(x) ∧ Red(y) ∧ ¬E(x, y)");
  expect((await run("explain @q.fo --ascii")).stdout).toContain(SOURCE);
});

test("--json prints what the library returns", async () => {
  const { stdout } = await run("explain - --json", { stdin: SOURCE });
  expect(JSON.parse(stdout)).toEqual(await explain(SOURCE));
});

test("data adds sizes and counts", async () => {
  const { stdout } = await run("explain @q.fo --data @data");
  expect(stdout).toContain("n = 4 and d = 1");
  expect(stdout).toMatch(/^ +XCandidates +2 +\d+$/m);
  expect(stdout).toMatch(/^ +case 1 +3$/m);
});

test("--gaifman prints a file with the same answers, and nothing else", async () => {
  const stdin = "A(x) & exists y. B(y) & !E(x, y)";
  const { status, stdout } = await run("explain - --gaifman", { stdin });
  expect(status).toBe(0);
  expect(stdout).toContain("dist");
  const db = { A: [1, 2], B: [3], E: [[1, 3]] };
  expect([...(await build(stdout)).prepare(db)]).toEqual([[2]]);
  const json = await run("explain - --gaifman --json", { stdin });
  expect(JSON.parse(json.stdout).normalForm).toBe(stdout);
});

test("a warning goes to standard error, and fails only under --strict", async () => {
  const { status, stdout, stderr } = await run("explain @lapse.fo");
  expect(status).toBe(0);
  expect(stdout).toMatch(/counting: .*no guarantee/);
  expect(stderr).toContain("no-guarantee");
  expect(await run("explain @lapse.fo --strict")).toMatchObject({ status: 1, stdout: "" });
});

test("a constant cannot steer the terminal", async () => {
  const { stdout } = await run("explain -", { stdin: 'R(x, "\u009b2J\u202e")' });
  expect(stdout).toContain('"\\u009b2J\\u202e"');
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test.each([
  ["explain @bad.fo", 1, "bad.fo"],
  ["explain @missing.fo", 1, "missing.fo"],
  ["explain @lapse.fo --gaifman", 1, "x < z"],
  ["explain @q.fo --rel E=@data/E.csv", 2, "no data was given for Blue, Red"],
  ["explain @q.fo --gaifman --data @data", 2, "reads no data"],
  ["explain", 2, "missing required argument"],
])("%s fails with status %i", async (line, status, message) => {
  expect(await run(line)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
