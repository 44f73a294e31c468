/** A folder outside the checkout, in which the checks act as a user would. */
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

/** A program that the checkout has and an app does not. */
export const tool = (name: string): string => join(checkout, "node_modules/.bin", name);

export const query = `sort User: number
relation Follows(who: User, whom: User)
query unrequited(a, b) := Follows(a, b) & !Follows(b, a)
order by a, b
`;

/** As source text, a database for the query, and its answers in JSON. */
export const db = "{ Follows: [[3, 1], [1, 2], [2, 1], [2, 3]] }";
export const answers = "[[2,3],[3,1]]";

/** Returns the standard output. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
}

export class App {
  readonly folder: string;

  constructor(folder: string, files: Readonly<Record<string, string>>) {
    this.folder = folder;
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  install(...args: string[]): void {
    run(this.folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);
  }

  /** Runs one of the app's own programs. The line is cut at its spaces. */
  exec(line: string): string {
    const [name, ...args] = line.split(" ");
    const program = name === "node" ? process.execPath : this.path(`node_modules/.bin/${name}`);
    return run(this.folder, program, ...args);
  }
}
