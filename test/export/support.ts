import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { bin, outcomeOf, Project } from "../cli/support.js";
import type { Files } from "../load/support.js";
import { range } from "../support/range.js";

/** Names that CSV must quote or guard, in no order. */
const nameOf = (at: number): string => `${["n", "é,", '"', "=", "😀"][at % 5]}${(at * 37) % 1009}`;

/** Two cases, an import and a constant. There are about `size`² answers. */
export function pairs(size: number, more: Files = {}): Project {
  const names = range(size).map(nameOf);
  const E = names.map((name, at) => [name, names[(at * 7 + 1) % size]]);
  return new Project({
    "schema.fo": "sort Name: string relation A(name: Name) relation E(from: Name, to: Name)",
    "q.fo": 'import "./schema.fo" A(x) & A(y) & (!E(x, y) | E(y, x)) & x != "nobody"',
    "db.json": JSON.stringify({ A: names, E }),
    ...more,
  });
}

/** The output of a command that must succeed. */
export async function printed(project: Project, line: string): Promise<string> {
  const { status, stdout, stderr } = await project.run(line);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** CSV files as one, under the header of the first. */
export const joinCsv = (parts: readonly string[]): string =>
  parts.map((part, at) => (at === 0 ? part : part.slice(part.indexOf("\n") + 1))).join("");

/** Starts the command with room for 8 kB in a file. As on a full disk, a write is cut short and the next fails. */
export function startCramped(project: Project, line: string): ChildProcessWithoutNullStreams {
  const script = `ulimit -f 8; exec "$0" "$1" ${line}`;
  return spawn("bash", ["-c", script, process.execPath, bin], { cwd: project.folder });
}

export const sha256 = (content: string | Buffer): string =>
  createHash("sha256").update(content).digest("hex");

/** `pairs`, with `data.fodb`. */
export async function packedPairs(size: number, more?: Files): Promise<Project> {
  const project = pairs(size, more);
  await printed(project, "pack @q.fo --data @db.json -o @data.fodb");
  return project;
}

export const draftsOf = (project: Project): string[] =>
  readdirSync(project.path("out/.fo2ts")).filter((name) => name.endsWith(".tmp"));

/** Holds the CSV shards in `out` against the plain output, and the manifest against the shards. */
export async function expectWhole(project: Project, shards: number): Promise<void> {
  const read = (name: string): string => readFileSync(project.path(name), "utf8");
  const names = range(shards).map((at) => `part-${String(at + 1).padStart(5, "0")}.csv`);
  expect(readdirSync(project.path("out")).sort()).toEqual([".fo2ts", "manifest.json", ...names]);
  const parts = names.map((name) => read(`out/${name}`));
  const plain = await outcomeOf(project.start("run q.fo --data db.json"));
  expect(sha256(joinCsv(parts))).toBe(sha256(plain.stdout));

  let end = 0;
  const receipts = parts.map((part, at) => {
    const [start, rows] = [end, part.split("\n").length - 2];
    end += rows;
    const range = { start: `${start}`, end: `${end}`, rows: `${rows}` };
    return { file: names[at], ...range, bytes: Buffer.byteLength(part), sha256: sha256(part) };
  });
  expect(JSON.parse(read("out/manifest.json"))).toMatchObject({
    variables: ["x", "y"],
    dataset: sha256(readFileSync(project.path("data.fodb"))),
    rows: `${end}`,
    shards: receipts,
  });
}
