import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { LoadError, reasonOf } from "./load-error.js";
import type { Source } from "./options.js";

/** A stream whose start has been looked at. `all` still begins with `head`. */
export type Peeked<T> = Readonly<{ head: readonly T[]; all: AsyncIterable<T> }>;

/** Reads ahead until `enough` says so of the latest item, or the stream ends. */
export async function peek<T>(
  stream: AsyncIterable<T>,
  enough: (item: T) => boolean,
): Promise<Peeked<T>> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: T[] = [];
  for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
    head.push(next.value);
    if (enough(next.value)) break;
  }
  async function* replay(): AsyncGenerator<T> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: replay() };
}

export async function collect<T>(stream: AsyncIterable<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** An open file, unzipped. `start` holds its first bytes, which `bytes` also gives. */
export type Input = Readonly<{ file: string; start: Buffer; bytes: AsyncIterable<Uint8Array> }>;

export function nameOf(source: Source): string {
  return typeof source === "string" ? source : source.name;
}

/** Opens a source, passes it to `read`, and closes it however that ends. */
export async function withInput<T>(source: Source, read: (input: Input) => Promise<T>): Promise<T> {
  const file = nameOf(source);
  const raw = explainFailure(file, "cannot be read", () =>
    typeof source === "string" ? createReadStream(source) : source.bytes,
  );
  try {
    const input = await peekStart(file, raw);
    if (input.start[0] !== 0x1f || input.start[1] !== 0x8b) return await read(input);
    const unzipped = explainFailure(file, "is a damaged gzip file", () =>
      // A failure reaches the reader through the last stream, so the callback has nothing to do.
      pipeline(input.bytes, createGunzip({ chunkSize: 1 << 16 }), () => {}),
    );
    return await read(await peekStart(file, unzipped));
  } finally {
    // Not awaited: a pipe with a read under way closes only once its writer says more.
    raw.return().catch(() => {});
  }
}

const startLength = 512;

async function peekStart(file: string, bytes: AsyncIterable<Uint8Array>): Promise<Input> {
  let length = 0;
  const { head, all } = await peek(bytes, (chunk) => (length += chunk.length) >= startLength);
  return { file, start: Buffer.concat(head, Math.min(length, startLength)), bytes: all };
}

async function* explainFailure(
  file: string,
  problem: string,
  open: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  try {
    yield* open();
  } catch (error) {
    if (error instanceof LoadError) throw error;
    throw new LoadError({ file }, `${problem}: ${reasonOf(error)}`);
  }
}
