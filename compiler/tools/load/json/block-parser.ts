/**
 * The fast path for JSON Lines: one `JSON.parse` for many lines. It gives up on a block with anything
 * that this would miss or change, such as a comment, a key that is there twice or a very large number.
 */
import { CR, LF, nextLine } from "../lines.js";
import type { Cut } from "../threads/cutter.js";
import { SpanWriter, widened } from "../values/spans.js";
import { hasLooseNumber } from "./cells.js";
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from "./characters.js";
import { RowPicker, type RowShape } from "./row-picker.js";
import { countKeys, tryParse } from "./syntax.js";

export type ParsedBlock = Cut &
  Readonly<{
    rows: number;
    /** For each row, and then for what follows, how many lines further down it starts. */
    lines: Int32Array;
    found: readonly boolean[];
  }>;

const TAB = 0x09;
const SPACE = 0x20;
const SPACES = 0x20202020;

/**
 * V8 looks up each string of up to ten characters in a table of all such strings. With many distinct
 * ids that is two thirds of `JSON.parse`'s time, so each string but a key gets this many spaces.
 */
const PADDING = 10;

/** What is parsed at once, in bytes: little enough that its objects die young. */
const partLength = 1 << 14;

/** A longer block has a very long line, which padding could make six times as long. */
const longestBlock = 1 << 22;

export function blockParser(shape: RowShape): (block: Buffer) => ParsedBlock | undefined {
  const picker = new RowPicker(shape);
  const columns = shape.types.map(() => new SpanWriter());
  const joiner = new LineJoiner();

  function parsePart(part: Buffer): boolean {
    const first = joiner.rows;
    const text = joiner.join(part);
    if (text === undefined) return false;
    const rows = tryParse(text) as unknown[] | undefined;
    if (rows?.length !== joiner.rows - first || countKeys(rows, 0) !== joiner.keys) return false;
    let isLoose: boolean | undefined;
    const hasLoose = (): boolean => (isLoose ??= hasLooseNumber(text));
    for (const row of rows) {
      if (!picker.pick(row) || picker.mayHaveLostDigits(hasLoose)) return false;
      picker.push(columns, PADDING);
    }
    return true;
  }

  return (block) => {
    if (block.length > longestBlock || (block.at(-1) !== LF && block.at(-1) !== CR))
      return undefined;
    for (const cells of columns) cells.clear();
    joiner.clear();
    for (let at = 0; at < block.length;) {
      if (!parsePart(block.subarray(at, (at = nextLine(block, at + partLength))))) return undefined;
    }
    return { columns, rows: joiner.rows, lines: joiner.lines, found: picker.found };
  };
}

/** Makes the text of one array out of lines. It only follows quotes and counts brackets. */
class LineJoiner {
  /** These two are as in `ParsedBlock`, and run on until `clear`. */
  rows = 0;
  lines = widened(new Int32Array(), 1);
  /** The number of keys in the latest text. */
  keys = 0;
  #text = Buffer.alloc(0);

  clear(): void {
    this.rows = this.lines[0] = 0;
  }

  /** Takes whole lines. Undefined if a string or a bracket is open at the end of one. */
  join(bytes: Buffer): string | undefined {
    const room = (PADDING / 2 + 1) * bytes.length + 16;
    if (this.#text.length < room) this.#text = Buffer.allocUnsafeSlow(2 * room);
    const mostRows = this.rows + bytes.length;
    if (this.lines.length <= mostRows) this.lines = widened(this.lines, 2 * mostRows);
    const size = this.#copy(bytes, this.#text);
    return size < 0 ? undefined : this.#text.toString("utf8", 0, size);
  }

  #copy(bytes: Buffer, text: Buffer): number {
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const lastWord = bytes.length - 4;
    const { lines } = this;
    let { rows } = this;
    let line = lines[rows]!;
    let size = 1;
    let keys = 0;
    let depth = 0;
    let isBlank = true;
    for (let at = 0; at < bytes.length;) {
      let byte = bytes[at++]!;
      if (byte === QUOTE) {
        text[size++] = QUOTE;
        for (;;) {
          // Four bytes are copied at a time, and count up to a quote, a backslash or a control character.
          if (at <= lastWord) {
            const word = source.getInt32(at, true);
            view.setInt32(size, word, true);
            const others = ((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101);
            const found = others & ~word & 0x80808080;
            const plain = found === 0 ? 4 : (31 - Math.clz32(found & ~(found - 1))) >> 3;
            at += plain;
            size += plain;
            if (found === 0) continue;
          }
          byte = bytes[at++]!;
          if (byte === QUOTE || byte < SPACE) break;
          text[size++] = byte;
          if (byte === BACKSLASH && bytes[at]! >= SPACE) text[size++] = bytes[at++]!;
        }
        if (byte !== QUOTE) return -1;
        let next = bytes[at];
        while (next === SPACE || next === TAB) next = bytes[++at];
        if (next === COLON) keys++;
        else {
          view.setInt32(size, SPACES, true);
          view.setInt32(size + 4, SPACES, true);
          view.setInt32(size + 8, SPACES, true);
          size += PADDING;
        }
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
      else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) depth--;
      else if (byte === LF || byte === CR) {
        if (depth !== 0) return -1;
        if (byte === CR && bytes[at] === LF) at++;
        if (!isBlank) {
          lines[rows++] = line;
          text[size++] = COMMA;
        }
        line++;
        isBlank = true;
        continue;
      }
      text[size++] = byte;
      if (byte !== SPACE && byte !== TAB) isBlank = false;
    }
    // The last comma gives way to the closing bracket.
    const end = rows > this.rows ? text.lastIndexOf(COMMA, size - 1) : 1;
    text[0] = OPEN_ARRAY;
    text[end] = CLOSE_ARRAY;
    lines[rows] = line;
    this.rows = rows;
    this.keys = keys;
    return end + 1;
  }
}
