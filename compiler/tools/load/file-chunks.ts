import { open } from "node:fs/promises";
import { LF } from "./lines.js";

const chunkLength = 1 << 18;

/**
 * A file's bytes, read one chunk ahead. A chunk that has a line break ends with one, so a reader of
 * lines need not copy it to put the start of its first line in front.
 */
export async function* readChunks(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  async function readAfter(start: Buffer): Promise<Buffer> {
    const buffer = Buffer.allocUnsafeSlow(start.length + chunkLength);
    const { bytesRead } = await file.read(buffer, start.copy(buffer), chunkLength, null);
    const bytes = buffer.subarray(0, start.length + bytesRead);
    // A pipe may give a few bytes at a time, which must not each hold on to a whole buffer.
    return 2 * bytesRead < chunkLength ? Buffer.from(bytes) : bytes;
  }

  try {
    let rest: Buffer = Buffer.alloc(0);
    for (let bytes = await readAfter(rest); bytes.length > rest.length;) {
      const end = bytes.lastIndexOf(LF) + 1 || bytes.length;
      const next = readAfter((rest = bytes.subarray(end)));
      // Its fault is thrown below, unless the reader has left by then.
      next.catch(() => {});
      yield bytes.subarray(0, end);
      bytes = await next;
    }
    if (rest.length > 0) yield rest;
  } finally {
    await file.close();
  }
}
