/** Writing results: to standard output with back-pressure, and to files all at once. */
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { reasonOf } from "../load/load-error.js";
import { Failure, OutputClosed } from "./failures.js";
import type { Io } from "./io.js";

/** Resolves when the text has been handed on, so a slow reader slows the writer. */
export function print(io: Io, content: string | Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const done = (error?: Error | null): void => {
      if (!error) resolve();
      else if ("code" in error && error.code === "EPIPE") reject(new OutputClosed());
      else reject(new Failure(`cannot write to standard output: ${reasonOf(error)}`));
    };
    if (typeof content !== "string" && io.writeBytes) io.writeBytes(content, done);
    else io.stdout.write(content.toString(), done);
  });
}

/** Lines that gather until they are taken. */
export type Batch<Item> = Readonly<{
  length: number;
  add(item: Item): void;
  take(): string | Buffer;
}>;

export class TextBatch implements Batch<string> {
  #text = "";

  get length(): number {
    return this.#text.length;
  }

  add(line: string): void {
    this.#text += `${line}\n`;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}

const batchLength = 1 << 16;
const longestWaitMs = 100;

/** Reading the clock costs as much as writing a line, so quick lines share a look. */
const mostLinesPerLook = 256;

/**
 * Gathers the items' lines, and yields them in batches. Lines that come slowly are not held back to
 * fill one. It yields at least once, and the first time only when it has an item or knows of none.
 */
export function* inBatches<Item>(
  items: Iterable<Item>,
  batch: Batch<Item>,
): Generator<string | Buffer> {
  let [due, lastLook, stride, left] = [0, 0, 1, 1];
  for (const item of items) {
    batch.add(item);
    if (--left > 0 && batch.length < batchLength) continue;
    const now = Date.now();
    left = stride = now - lastLook > 1 ? 1 : Math.min(2 * stride, mostLinesPerLook);
    lastLook = now;
    if (now < due && batch.length < batchLength) continue;
    yield batch.take();
    due = Date.now() + longestWaitMs;
  }
  yield batch.take();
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
    const { default: writeFileAtomic } = await import("write-file-atomic");
    await writeFileAtomic(path, text);
  } catch (error) {
    throw new Failure(`${path}: cannot be written: ${reasonOf(error)}`);
  }
}
