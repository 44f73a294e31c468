/** A batch of one column's cells, as ranges of UTF-8 bytes, so that no cell needs a string. */
import type { Cell } from "./cells.js";

/** The most cells in a batch. Its arrays then stay in the processor's cache. */
export const BATCH = 1024;

// The kinds of cell. See `Cell` for those that it has too.
export const MISSING = 0;
export const BARE = 1;
export const TEXT = 2;
export const NUMERAL = 3;
export const BOOLEAN = 4;
export const OTHER = 5;
/** Text with a lone surrogate, which UTF-8 cannot hold, written as JSON. */
export const ESCAPED = 6;
/** A number from 0 to 2^31 - 1. It has no bytes, and its start is its value. */
export const INTEGER = 7;
/** A bare cell in which each quote is written twice. */
export const DOUBLED = 8;

const kindOf = { text: TEXT, numeral: NUMERAL, boolean: BOOLEAN, other: OTHER };
const kindNames = new Map(Object.entries(kindOf).map(([name, kind]) => [kind, name]));

/** Cell i is `bytes[starts[i]]` up to, but not including, `bytes[ends[i]]`. */
export class Spans {
  bytes: Buffer = Buffer.alloc(0);
  length = 0;
  readonly kinds = new Uint8Array(BATCH);
  readonly starts = new Int32Array(BATCH);
  readonly ends = new Int32Array(BATCH);

  cell(at: number): Cell {
    const kind = this.kinds[at]!;
    if (kind === INTEGER) return { kind: "numeral", text: String(this.starts[at]) };
    const text = this.bytes.toString("utf8", this.starts[at], this.ends[at]);
    if (kind === BARE) return text;
    if (kind === DOUBLED) return text.replaceAll('""', '"');
    if (kind === ESCAPED) return { kind: "text", text: JSON.parse(text) as string };
    if (text.includes("\ufffd") && !Buffer.from(text).equals(this.#bytesOf(at))) {
      return { kind: "other", text: "bytes that are not UTF-8" };
    }
    return { kind: kindNames.get(kind) as keyof typeof kindOf, text };
  }

  #bytesOf(at: number): Buffer {
    return this.bytes.subarray(this.starts[at], this.ends[at]);
  }
}

/** Spans over bytes of their own, for readers whose cells do not lie in the file as they are. */
export class SpanWriter extends Spans {
  #size = 0;

  clear(): void {
    this.length = this.#size = 0;
  }

  push(cell: Cell | null): void {
    if (cell === null) this.#close(MISSING, this.#size);
    else if (typeof cell === "string") this.pushText(cell, BARE);
    else this.pushText(cell.text, kindOf[cell.kind]);
  }

  pushText(text: string, kind: number): void {
    const bytes = this.#reserve(3 * text.length);
    const start = this.#size;
    // For a short text, this loop is several times quicker than a call into Node.
    let units = text.length > 64 ? 0x80 : 0;
    for (let at = 0; at < text.length && units < 0x80; at++) {
      bytes[start + at] = units = text.charCodeAt(at);
    }
    if (units < 0x80) this.#close(kind, start + text.length);
    else if (/\p{Cs}/u.test(text)) this.pushText(JSON.stringify(text), ESCAPED);
    else this.#close(kind, start + bytes.write(text, start));
  }

  /** Text in UTF-8, which is checked when it is first seen. */
  pushBytes(text: Uint8Array, start = 0, end = text.length): void {
    const bytes = this.#reserve(end - start);
    let size = this.#size;
    for (let at = start; at < end; at++) bytes[size++] = text[at]!;
    this.#close(TEXT, size);
  }

  pushNumber(value: number | bigint): void {
    const number = Number(value);
    if (Number.isNaN(number)) return this.push(null);
    if (!(number >= 0 && (number | 0) === number)) return this.pushText(String(value), NUMERAL);
    this.kinds[this.length] = INTEGER;
    this.starts[this.length++] = number;
  }

  #close(kind: number, end: number): void {
    this.kinds[this.length] = kind;
    this.starts[this.length] = this.#size;
    this.ends[this.length++] = this.#size = end;
  }

  #reserve(length: number): Buffer {
    if (this.#size + length > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 2 * this.#size + length + 1024);
    }
    return this.bytes;
  }
}
