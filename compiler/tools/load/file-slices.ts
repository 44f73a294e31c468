import { open, stat } from "node:fs/promises";
import type { AsyncBuffer } from "hyparquet";

/** A file as hyparquet takes it. The library's own would stream each slice in pieces, and then join them. */
export async function openSlices(path: string): Promise<AsyncBuffer> {
  const { size } = await stat(path);
  async function slice(start: number, end = size): Promise<ArrayBuffer> {
    // Node takes a negative position for the current one.
    if (start < 0) throw new Error("it points before its own start");
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    const file = await open(path);
    try {
      for (let at = 0; at < bytes.length;) {
        const length = Math.min(bytes.length - at, longestRead);
        const { bytesRead } = await file.read(bytes, at, length, start + at);
        if (bytesRead === 0) throw new Error("it has changed while it was read");
        at += bytesRead;
      }
    } finally {
      await file.close();
    }
    return bytes.buffer;
  }
  return { byteLength: size, slice };
}

const longestRead = 2 ** 30;
