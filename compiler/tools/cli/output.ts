/** Writing results: to standard output with back-pressure, and to files all at once. */
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { reasonOf } from "../load/load-error.js";
import { Failure, OutputClosed } from "./failures.js";
import type { Io } from "./io.js";

/** Resolves when the text has been handed on, so a slow reader slows the writer. */
export function print({ stdout }: Io, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    stdout.write(text, (error) => {
      if (!error) resolve();
      else if ("code" in error && error.code === "EPIPE") reject(new OutputClosed());
      else reject(new Failure(`cannot write to standard output: ${reasonOf(error)}`));
    });
  });
}

const batchLength = 1 << 16;
const longestWaitMs = 100;

/** Prints lines in batches. Lines that come slowly are not held back to fill one. */
export async function printLines(io: Io, lines: Iterable<string>): Promise<void> {
  let batch = "";
  let due = 0;
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < batchLength && Date.now() < due) continue;
    await print(io, batch);
    batch = "";
    due = Date.now() + longestWaitMs;
  }
  await print(io, batch);
}

/** Line ends do not count, since a checkout may have changed them. */
export async function compareFile(
  path: string,
  text: string,
): Promise<"fresh" | "stale" | "missing"> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return "missing";
  const old = await readFile(path, "utf8").catch((error: unknown) => {
    throw new Failure(`${path}: cannot be read: ${reasonOf(error)}`);
  });
  return old.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n") ? "fresh" : "stale";
}

/** A reader of the path sees the old content or the new, never a part. */
export async function replaceFile(path: string, text: string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming over a device or a pipe would replace it with a file.
    if (existing && !existing.isFile()) return await writeFile(path, text);
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, text);
  } catch (error) {
    throw new Failure(`${path}: cannot be written: ${reasonOf(error)}`);
  }
}
