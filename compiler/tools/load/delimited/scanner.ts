/**
 * The fast path for tables of text: from bytes to spans, with no string for a cell. It takes only
 * plain rows, on which it agrees with `RecordReader`, and stops at any other line.
 */
import { CR, LF } from "../lines.js";
import { BARE, BATCH, DOUBLED, MISSING, Spans } from "../values/spans.js";
import type { Dialect } from "./records.js";

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;

export type Grid = Readonly<{
  width: number;
  /** The cell that fills each of the relation's columns. */
  positions: readonly number[];
  /** The first cell of the header, since a row that repeats the header is not plain. */
  headerStart: string | undefined;
}>;

/**
 * A plain row has `width` cells, not all empty. It does not start like a comment or the header, its
 * padding is spaces, and each quote in it is as RFC 4180 has it. Between tabs it is one line.
 */
export class Scanner {
  /** The latest batch, for each of the relation's columns. */
  readonly columns: readonly Spans[];
  /** The number of rows in it. */
  rows = 0;
  /** For each of them, and then for what follows, how many lines further down it starts. */
  readonly lines = new Int32Array(BATCH + 1);
  readonly #width: number;
  readonly #separator: Uint8Array;
  /** Its first byte, four times. */
  readonly #separators: number;
  readonly #quote: number;
  readonly #trims: boolean;
  readonly #headerStart: Uint8Array | undefined;
  /** For each byte, whether a bare cell may end there. */
  readonly #stops = new Uint8Array(256);
  /** For each cell of a row, where it goes if it is used. */
  readonly #targets: readonly (Spans | undefined)[];

  constructor({ separator, quotes, verbatim }: Dialect, { width, positions, headerStart }: Grid) {
    this.#width = width;
    this.#separator = Buffer.from(separator);
    this.#separators = Math.imul(this.#separator[0] ?? LF, 0x01010101);
    this.#quote = quotes ? QUOTE : -1;
    this.#trims = !verbatim;
    this.#headerStart = headerStart === undefined ? undefined : Buffer.from(headerStart);
    for (const byte of [LF, CR, this.#separator[0] ?? LF]) this.#stops[byte] = 1;
    if (separator === " ") this.#stops[TAB] = 1;
    this.#targets = Array.from({ length: width }, (_, at) =>
      positions.includes(at) ? new Spans() : undefined,
    );
    this.columns = positions.map((at) => this.#targets[at] ?? new Spans());
  }

  /** Whether a scanner can serve. A separator with padding in it would take rules of its own. */
  static suits({ separator }: Dialect, { width, positions }: Grid): boolean {
    const isSimple = separator === " " || separator === "\t" || /^[!#-~]*$/.test(separator);
    return isSimple && width > 0 && positions.every((at) => at < width);
  }

  get isFull(): boolean {
    return this.rows === BATCH;
  }

  /** Reads a batch of plain rows from the start of a line, and returns where it stopped. */
  scan(bytes: Buffer, start: number): number {
    // The bytes must end with a line break, so that no loop need look out for their end.
    const limit = bytes.at(-1) === LF || bytes.at(-1) === CR ? bytes.length - 1 : -1;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let rows = 0;
    let at = start;
    while (rows < BATCH && at <= limit) {
      this.lines[rows + 1] = this.lines[rows]! + 1;
      const next = this.#scanRow(bytes, view, at, rows);
      if (next < 0) break;
      at = next;
      rows++;
    }
    for (const spans of this.columns) Object.assign(spans, { bytes, length: rows });
    this.rows = rows;
    return at;
  }

  /** Returns the start of the next line, or -1 if this row is not plain. */
  #scanRow(bytes: Buffer, view: DataView, at: number, row: number): number {
    const stops = this.#stops;
    const separator = this.#separator;
    const isSpaced = separator[0] === SPACE;
    const trims = this.#trims;
    const last = this.#width - 1;
    const separators = this.#separators;
    const lastWord = bytes.length - 4;
    let hasContent = false;
    for (let cell = 0; cell <= last; cell++) {
      let byte = bytes[at]!;
      while (trims && (byte === SPACE || (byte === TAB && isSpaced))) byte = bytes[++at]!;
      let start = at;
      let end: number;
      let kind = BARE;
      if (byte === this.#quote) {
        for (byte = bytes[(start = ++at)]!; ; byte = bytes[++at]!) {
          if (byte > QUOTE) continue;
          if (byte === LF || byte === CR) {
            if (separator[0] === TAB || at + 1 === bytes.length) return -1;
            if (byte === LF || bytes[at + 1] !== LF) this.lines[row + 1]!++;
          }
          if (byte !== QUOTE) continue;
          if (bytes[at + 1] !== QUOTE) break;
          kind = DOUBLED;
          at++;
        }
        end = at;
        byte = bytes[++at]!;
        while (byte === SPACE && !isSpaced) byte = bytes[++at]!;
        if (stops[byte] === 0) return -1;
      } else {
        // Four bytes at a time, up to the first that is the separator's or a control character.
        while (at <= lastWord) {
          const word = view.getInt32(at, true);
          const other = word ^ separators;
          const found =
            (((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & 0x80808080;
          if (found !== 0) {
            at += (31 - Math.clz32(found & ~(found - 1))) >> 3;
            break;
          }
          at += 4;
        }
        for (byte = bytes[at]!; stops[byte] === 0;) byte = bytes[++at]!;
        end = at;
        while (trims && end > start && bytes[end - 1] === SPACE) end--;
        if (end === start) {
          if (isSpaced || !trims) return -1;
          kind = MISSING;
        } else if (!isVisible(bytes[start]!) || !isVisible(bytes[end - 1]!)) {
          if (trims && hasPadding(bytes, start, end)) return -1;
        }
      }
      if (kind !== MISSING) hasContent = true;
      if (cell === 0 && this.#mayBeOther(bytes, start, end, kind)) return -1;
      const target = this.#targets[cell];
      if (target) {
        target.kinds[row] = kind;
        target.starts[row] = start;
        target.ends[row] = end;
      }
      if (cell === last) break;
      if (byte === LF || byte === CR) return -1;
      for (let part = 1; part < separator.length; part++) {
        if (bytes[++at] !== separator[part]) return -1;
      }
      at++;
    }
    while (isSpaced && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
    if (!hasContent) return -1;
    if (bytes[at] === LF) return at + 1;
    if (bytes[at] !== CR) return -1;
    return at + (bytes[at + 1] === LF ? 2 : 1);
  }

  /** Whether a row with this first cell may be a comment, a header, or a spreadsheet's blank row. */
  #mayBeOther(bytes: Buffer, start: number, end: number, kind: number): boolean {
    const first = bytes[start]!;
    if (first === 0x23 || first === 0x25) return true;
    if (this.#width === 1 && (first === 0x2c || first === 0x3b || first === 0x7c)) return true;
    const header = this.#headerStart;
    if (header === undefined) return false;
    if (kind === DOUBLED) return header.includes(QUOTE);
    if (header.length !== end - start) return false;
    for (let at = 0; at < header.length; at++) if (bytes[start + at] !== header[at]) return false;
    return true;
  }
}

const isVisible = (byte: number): boolean => byte > SPACE && byte < 0x80;

/** The characters that `trim` removes, each as its UTF-8 bytes in one number. */
const whitespace = new Set(
  Array.from({ length: 0x3001 }, (_, code) => String.fromCharCode(code))
    .concat("\ufeff")
    .filter((character) => character.trim() === "")
    .map((character) => Buffer.from(character).reduce((code, byte) => (code << 8) | byte, 0)),
);

function hasPadding(bytes: Buffer, start: number, end: number): boolean {
  let last = end - 1;
  while ((bytes[last]! & 0xc0) === 0x80) last--;
  return isWhitespace(bytes, start) || isWhitespace(bytes, last);
}

function isWhitespace(bytes: Buffer, at: number): boolean {
  let code = bytes[at]!;
  while ((bytes[++at]! & 0xc0) === 0x80) code = (code << 8) | bytes[at]!;
  return whitespace.has(code);
}
