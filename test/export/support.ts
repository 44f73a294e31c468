import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { expect } from "vitest";
import { bin, Project } from "../cli/support.js";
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
