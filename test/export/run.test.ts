/** `run -o`, `--shard` and `--jobs`. */
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { replaceFile } from "../../compiler/tools/cli/atomic-file.js";
import { listInOrder } from "../../compiler/tools/parallel/in-order.js";
import { Pool } from "../../compiler/tools/parallel/pool.js";
import { shardOf } from "../../compiler/tools/parallel/range.js";
import { toScript } from "../../compiler/tools/instantiate.js";
import { Dataset } from "../../runtime/index.js";
import { outcomeOf, Project } from "../cli/support.js";
import { build } from "../support/build.js";
import { range } from "../support/range.js";
import { isLong, longTest } from "../support/share.js";
import { joinCsv, pairs, printed, startCramped } from "./support.js";

async function shards(project: Project, line: string, of: number): Promise<string[]> {
  const parts = [];
  for (const at of range(of)) parts.push(await printed(project, `${line} --shard ${at + 1}/${of}`));
  return parts;
}

test("shards are equal ranges that meet, past 2^53 too", () => {
  const whole = { start: 5n, end: 10n ** 20n + 6n };
  const parts = [1, 2, 3].map((number) => shardOf(whole, { number, of: 3 }));
  expect(parts.map(({ start }) => start)).toEqual([5n, parts[0]!.end, parts[1]!.end]);
  expect(parts.map(({ start, end }) => end - start - 10n ** 20n / 3n)).toEqual([0n, 1n, 1n]);
});

longTest.each([
  ["", 3],
  ["--offset 7 --limit 50", 2],
  ["--limit 2", 4],
  ["--offset 1e9", 2],
])("the shards of `run %s` are its output", async (flags, of) => {
  const project = pairs(12);
  const line = `run @q.fo --data @db.json ${flags}`;
  const parts = await shards(project, line, of);
  expect(parts.every((part) => part.startsWith("x,y\n"))).toBe(true);
  expect(joinCsv(parts)).toBe(await printed(project, line));
});

longTest.each(["exists x. A(x)", "forall x. !A(x)"])(
  "the shards of %s say it once",
  async (query) => {
    const project = new Project({ "q.fo": query, "A.csv": "1\n" });
    const line = "run @q.fo --data @A.csv --jobs 2";
    expect((await shards(project, line, 2)).join("")).toBe(await printed(project, line));
  },
);

longTest.each([
  "@q.fo --data @db.json",
  "@q.fo --data @data.fodb --format jsonl",
  "@q.fo --data @data.fodb --raw --offset 300 --limit 20000 --shard 2/3",
  "@q.fo --data @data.fodb --limit 0",
  "@q.fo --data @data.fodb --sample 3 --seed 1",
  "@ordered.fo --data @data.fodb --given n0",
  "@apart.fo --rel E=@E.csv --domain @more.csv",
])("three threads print what one does: %s", async (flags) => {
  const project = pairs(200, {
    "ordered.fo": 'import "./schema.fo" !E(x, y) order by y',
    "apart.fo": '!E(x, y) & x != "c"',
    "E.csv": range(40)
      .map((at) => `v${(at * 11) % 23},v${(at * 5) % 31}\n`)
      .join(""),
    "more.csv": "new\nv3\nnewer\n",
  });
  await printed(project, "pack @q.fo --data @db.json -o @data.fodb");
  const plain = await printed(project, `run ${flags}`);
  expect((await printed(project, `run ${flags} --jobs 3`)) === plain).toBe(true);
});

longTest("threads keep a bounded lead on the reader, even where lines grow long", async () => {
  const module = await build("A(x) & B(y) order by x, y");
  const [A, B] = [[...range(500), "x".repeat(100_000)], range(200)];
  const bytes = Dataset.from({ A, B }, [module.schema]).toBytes();
  const style = { format: "csv", raw: false, isTTY: false } as const;
  const recipe = { bytes, options: {}, style };
  const compile = async () => toScript(module.code);
  const run = vi.spyOn(Pool.prototype, "run");
  const pieces = [];
  for await (const piece of listInOrder(recipe, compile, 2, (end) => ({ start: 0n, end }))) {
    pieces.push(Buffer.from(piece));
    // Two counts, and four pieces for each thread.
    expect(run.mock.calls.length - pieces.length).toBeLessThanOrEqual(2 + 8);
    expect(piece.length).toBeLessThan(2 ** 21 + 100_010);
  }
  run.mockRestore();
  const expected = A.flatMap((x) => B.map((y) => `${x},${y}\n`)).join("");
  expect(Buffer.concat(pieces).toString() === expected).toBe(true);
});

longTest("a thread's fault is reported as the main thread's would be", async () => {
  const project = pairs(50, { "two.fo": 'import "./schema.fo" exists z. E(x, z) & E(z, y)' });
  const line = "run @two.fo --data @db.json --max-entries 3";
  const plain = await project.run(line);
  expect(plain).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("--max-entries"),
  });
  expect(await project.run(`${line} --jobs 2`)).toEqual(plain);
});

test("-o writes through a link, keeps the mode, and takes the format from the name", async () => {
  const project = new Project({ "q.fo": "A(x)", "A.csv": "1\n2\n", old: "old" });
  chmodSync(project.path("old"), 0o640);
  symlinkSync("old", project.path("out.jsonl"));
  const outcome = await project.run("run @q.fo --data @A.csv -o @out.jsonl", {
    screen: { isTTY: true },
  });
  expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(project.path("old"), "utf8")).toBe('{"x":1}\n{"x":2}\n');
  expect(statSync(project.path("old")).mode & 0o777).toBe(0o640);
});

test.each([
  ["--shard 0/2", /Expected I\/N/],
  ["--shard 3/2", /Expected I\/N/],
  ["--shard 1/2 --count", /cannot be used with/],
  ["--shard 1/2 --format table", /needs the format csv or jsonl/],
  ["--jobs 0", /from 1 to 1024/],
  ["-o @db.json", /the output @db.json is the input/],
  ["-o @schema.fo", /is a query file/],
  ["-o @", /is a folder/],
])("run %s is wrong usage", async (flags, message) => {
  const outcome = await pairs(1).run(`run @q.fo --data @db.json ${flags}`);
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

longTest.each(["run q.fo", "run q.fo --jobs 2", "pack q.fo"])(
  "%s: a write that runs out of room leaves the old file, and no other",
  async (command) => {
    const project = pairs(1000, { "out/file": "old" });
    expect(await outcomeOf(startCramped(project, `${command} --data db.json -o out/file`))).toEqual(
      {
        status: 1,
        stdout: "",
        stderr: "error: out/file: cannot be written: file too large\n",
      },
    );
    expect(readdirSync(project.path("out"))).toEqual(["file"]);
    expect(readFileSync(project.path("out/file"), "utf8")).toBe("old");
  },
);

test.runIf(isLong && existsSync("/dev/full"))("a full device is named as such", async () => {
  const { status, stderr } = await pairs(5).run("run @q.fo --data @db.json -o /dev/full");
  expect([status, stderr]).toEqual([
    1,
    "error: /dev/full: cannot be written: no space left on device\n",
  ]);
});

const endless = { "q.fo": "A(x) & A(y) & A(z)", "A.csv": range(10_000).join("\n"), "out/keep": "" };

test("a fault that the disk reports while the file is being written is not lost", async () => {
  const { folder } = pairs(1);
  const [before, path] = [readdirSync(folder), join(folder, "out.csv")];
  const handle = await open(join(folder, "q.fo"));
  await handle.close();
  const fault = Object.assign(new Error("no space left on device"), { syscall: "fdatasync" });
  const datasync = vi.spyOn(Object.getPrototypeOf(handle), "datasync").mockRejectedValueOnce(fault);
  const chunks = range(3).map(() => new Uint8Array(1 << 24));
  await expect(replaceFile(path, chunks)).rejects.toThrow(/out.csv: cannot be written: no space/);
  datasync.mockRestore();
  expect(readdirSync(folder)).toEqual(before);
});

longTest("an interrupted run leaves no file", async () => {
  const project = new Project(endless);
  const child = project.start("run q.fo --data A.csv -o out/all.csv");
  const closed = once(child, "close");
  await vi.waitUntil(() => readdirSync(project.path("out")).length > 1, { timeout: 100_000 });
  child.kill("SIGINT");
  expect(await closed).toEqual([null, "SIGINT"]);
  expect(readdirSync(project.path("out"))).toEqual(["keep"]);
});

longTest("threads stop when the reader leaves", async () => {
  const child = new Project(endless).start("run q.fo --data A.csv --jobs 2");
  const closed = once(child, "close");
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await closed).toEqual([0, null]);
});
