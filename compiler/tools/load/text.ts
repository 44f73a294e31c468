/** Bytes to text. This is the one place that knows of encodings and byte-order marks. */
import { constants, isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { LoadError } from "./load-error.js";
import { collect, type Input } from "./streams.js";

export const lineBreak = /\r\n|\n|\r/;

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text[at + 1] !== "\n") count++;
  }
  return count;
}

export type Decoding = Readonly<{ encoding?: string | undefined; warn: (message: string) => void }>;

/** Decodes the input into blocks of whole lines. No block ends between a CR and its LF. */
export async function* readBlocks(input: Input, decoding: Decoding): AsyncGenerator<string> {
  const { file } = input;
  const encoding = decoding.encoding ?? markedEncoding(input.start);
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new LoadError({ file }, `${encoding} is not a known encoding`);
  }
  const isOtherEncoding = encoding !== undefined && !/^utf-?8$/i.test(encoding);
  const bytes = isOtherEncoding ? toUtf8(input, encoding) : input.bytes;
  const decoder = new BlockDecoder(file, encoding !== undefined, decoding.warn);
  let pending: Uint8Array[] = [];
  let pendingLength = 0;
  for await (const chunk of bytes) {
    // A CR at the very end may have its LF in the next chunk.
    const cut = Math.max(chunk.lastIndexOf(0x0a), chunk.subarray(0, -1).lastIndexOf(0x0d)) + 1;
    if ((pendingLength += chunk.length) > constants.MAX_STRING_LENGTH) throw tooLong(file);
    if (cut > 0) {
      yield decoder.decode(Buffer.concat([...pending, chunk.subarray(0, cut)]));
      pending = [];
      pendingLength = chunk.length - cut;
    }
    pending.push(chunk.subarray(cut));
  }
  const last = Buffer.concat(pending);
  // Some DOS tools end a file with Ctrl-Z.
  yield decoder.decode(last.at(-1) === 0x1a ? last.subarray(0, -1) : last);
}

export async function joinBlocks(file: string, stream: AsyncIterable<string>): Promise<string> {
  const blocks = await collect(stream);
  const length = blocks.reduce((sum, block) => sum + block.length, 0);
  if (length > constants.MAX_STRING_LENGTH) throw tooLong(file);
  return blocks.join("");
}

function tooLong(file: string): LoadError {
  return new LoadError({ file }, "is too long to read in one piece; write one row on each line");
}

const byteOrderMarks = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString("hex", 0, 4);
  const marked = byteOrderMarks.find(([mark]) => hex.startsWith(mark));
  if (marked) return marked[1];
  // Unmarked UTF-16 shows in its ASCII characters, whose zero bytes are all on one side.
  const zerosAt = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) * 16 < start.length) return undefined;
  if (odd > 4 * even) return "utf-16le";
  return even > 4 * odd ? "utf-16be" : undefined;
}

async function* toUtf8({ file, bytes }: Input, encoding: string): AsyncGenerator<Uint8Array> {
  // iconv-lite cannot fail: it writes U+FFFD for what it cannot decode. TextDecoder can.
  const strict = /^utf-16[lb]e$/i.test(encoding) && new TextDecoder(encoding, { fatal: true });
  const lenient = iconv.getDecoder(encoding);
  const invalid = (): LoadError =>
    new LoadError({ file }, `is not valid ${encoding}; name its encoding with --encoding`);
  const decode = (chunk?: Uint8Array): Uint8Array => {
    if (strict) {
      try {
        return Buffer.from(strict.decode(chunk, { stream: chunk !== undefined }));
      } catch {
        throw invalid();
      }
    }
    const text = (chunk ? lenient.write(Buffer.from(chunk)) : lenient.end()) ?? "";
    if (text.includes("\ufffd")) throw invalid();
    return Buffer.from(text);
  };
  for await (const chunk of bytes) yield decode(chunk);
  yield decode();
}

/** Reads UTF-8, or else Windows-1252. The first line that is not ASCII decides for the whole file. */
class BlockDecoder {
  readonly #file: string;
  readonly #warn: (message: string) => void;
  #isUtf8: boolean | undefined;
  #line = 1;

  constructor(file: string, knownUtf8: boolean, warn: (message: string) => void) {
    this.#file = file;
    this.#warn = warn;
    this.#isUtf8 = knownUtf8 || undefined;
  }

  decode(block: Buffer): string {
    if (block.includes(0)) {
      const line = this.#line + countLineBreaks(block.toString("latin1", 0, block.indexOf(0)));
      throw new LoadError({ file: this.#file, line }, "holds a zero byte, so it is not text");
    }
    const text = isAscii(block) ? block.toString("latin1") : this.#decodeWide(block);
    this.#line += countLineBreaks(text);
    return text;
  }

  #decodeWide(block: Buffer): string {
    if (this.#isUtf8 !== false && isUtf8(block)) this.#isUtf8 = true;
    else this.#checkLines(block);
    // Files that were joined end to end have a mark at the start of each part.
    if (this.#isUtf8) return block.toString("utf8").replace(/(?<![^\r\n])\ufeff+/g, "");
    // Node 20's TextDecoder reads this encoding as Latin-1, which loses the euro sign and quotes.
    return iconv.decode(block, "windows-1252");
  }

  #checkLines(block: Buffer): void {
    for (const [offset, text] of block.toString("latin1").split(lineBreak).entries()) {
      const bytes = Buffer.from(text, "latin1");
      if (isAscii(bytes)) continue;
      const place = { file: this.#file, line: this.#line + offset };
      const valid = isUtf8(bytes);
      if (this.#isUtf8 === undefined && !valid) {
        this.#warn(
          `${this.#file}:${place.line}: is not UTF-8, so it was read as Windows-1252; see --encoding`,
        );
      }
      this.#isUtf8 ??= valid;
      if (valid !== this.#isUtf8 || (!valid && /[\x81\x8d\x8f\x90\x9d]/.test(text))) {
        throw new LoadError(
          place,
          "the file is neither all UTF-8 nor all Windows-1252; save it as UTF-8, or name the encoding of data with --encoding",
        );
      }
    }
  }
}
