/** Work on files. With an `output`, the result is that file's size. */
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { repeatedly, type Timing } from "./measure.js";

type Output = Readonly<{ output?: string | undefined }>;

/** These runs take seconds, and a difference of two of them needs medians. */
const ALWAYS_REPEAT = Infinity;

/** `fo2ts run` as a process of its own. The first run finds the code cache empty. */
export async function command({
  args,
  output,
}: Output & { args: readonly string[] }): Promise<Timing> {
  const cache = mkdtempSync(join(tmpdir(), "fo2ts-cache-"));
  const run = (): string | number => {
    const target = output === undefined ? "pipe" : openSync(output, "w");
    const printed = execFileSync(
      process.execPath,
      ["dist/compiler/tools/cli/main.js", "run", ...args],
      {
        env: { ...process.env, XDG_CACHE_HOME: cache },
        stdio: ["ignore", target, "inherit"],
      },
    );
    if (target === "pipe") return String(printed).trim();
    closeSync(target);
    return statSync(output!).size;
  };
  return repeatedly(run, ALWAYS_REPEAT).finally(() => rmSync(cache, { recursive: true }));
}

/** Each run has a new database, so that nothing of a file is cached but by the system. */
async function inDuckdb(statements: readonly string[]): Promise<unknown> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const instance = await DuckDBInstance.create(":memory:");
  const connection = await instance.connect();
  let rows: unknown;
  for (const sql of statements) rows = (await connection.runAndReadAll(sql)).getRows();
  connection.closeSync();
  instance.closeSync();
  return rows;
}

export async function duckdbOnce({ sql }: { sql: readonly string[] }): Promise<null> {
  await inDuckdb(sql);
  return null;
}

export function duckdbFiles({ sql, output }: Output & { sql: string }): Promise<Timing> {
  return repeatedly(async () => {
    const rows = await inDuckdb([sql]);
    return output === undefined ? rows : statSync(output).size;
  }, ALWAYS_REPEAT);
}
