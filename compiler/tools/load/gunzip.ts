import { createGunzip } from "node:zlib";

/**
 * Unzips every member of a gzip file. zlib goes on from one member to the next, but takes a zero
 * byte for the end of the file, so after such padding a new stream takes over.
 */
export async function* gunzip(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const chunks = bytes[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | undefined> => (await chunks.next()).value;
  let chunk = await next();
  while (chunk) {
    const stream = createGunzip({ chunkSize: 1 << 18 });
    const feed = async (): Promise<void> => {
      for (let written = 0; chunk && !stream.destroyed; chunk = await next()) {
        await new Promise((done) => stream.write(chunk, done));
        const unread = (written += chunk.length) - stream.bytesWritten;
        if (unread > 0) return void (chunk = chunk.subarray(-unread));
      }
      stream.end();
    };
    const feeding = feed().catch((error: Error) => stream.destroy(error));
    yield* stream;
    await feeding;
    while (chunk?.every((byte) => byte === 0)) chunk = await next();
    chunk = chunk?.subarray(chunk.findIndex((byte) => byte !== 0));
  }
}
