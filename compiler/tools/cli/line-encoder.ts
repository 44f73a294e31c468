import type { Value } from "../../../runtime/index.js";

/** How a format writes an answer as one line. */
export type LineFormat = Readonly<{
  header: string;
  /** The text before each value, and then the text after the last. */
  joints: readonly string[];
  /** It must write a whole number as its digits. */
  cell(value: Value): string;
}>;

/** The cache of cells starts afresh at either bound, so that any listing runs in constant memory. */
const mostCells = 1 << 20;
const mostCellBytes = 1 << 25;

/** Each number below 10,000 as four digits, in the bytes of one word. */
const fourDigits = Int32Array.from({ length: 10_000 }, (_, number) =>
  [1, 10, 100, 1000].reduce(
    (word, unit) => (word << 8) | (0x30 + (Math.floor(number / unit) % 10)),
    0,
  ),
);

/** Bytes that are written and copied a word at a time, and so have a word to spare at their end. */
class Bytes {
  buffer = Buffer.alloc(0);
  view = new DataView(this.buffer.buffer);
  length = 0;

  reserve(more: number): void {
    if (this.length + more + 4 <= this.buffer.length) return;
    const larger = Buffer.alloc(2 * (this.length + more + 4));
    this.buffer.copy(larger);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Appends a text after its length, and returns where that is. */
  store(text: string): number {
    const position = this.length;
    this.reserve(4 + 3 * text.length);
    const length = this.buffer.write(text, position + 4);
    this.view.setInt32(position, length, true);
    this.length += 4 + length;
    return position;
  }
}

// These two write at a position of the output, which must have room, and return the next.

/** Copies a text that `store` has put in `source`. */
function copy(output: DataView, start: number, source: DataView, position: number): number {
  const length = source.getInt32(position, true);
  for (let at = 0; at < length; at += 4)
    output.setInt32(start + at, source.getInt32(position + 4 + at, true), true);
  return start + length;
}

/** Writes a number from 0 to 2^31 - 1. */
function writeDigits(output: DataView, start: number, number: number): number {
  if (number < 10_000) {
    const zeros = number >= 1000 ? 0 : number >= 100 ? 1 : number >= 10 ? 2 : 3;
    output.setInt32(start, fourDigits[number]! >> (8 * zeros), true);
    return start + 4 - zeros;
  }
  const high = (number / 10_000) | 0;
  const next = writeDigits(output, start, high);
  output.setInt32(next, fourDigits[number - 10_000 * high]!, true);
  return next + 4;
}

/** Answers to bytes. A listing repeats its values, so each is quoted and encoded only once. */
export class LineEncoder {
  readonly #format: LineFormat;
  readonly #output = new Bytes();
  readonly #joints = new Bytes();
  readonly #jointPositions: readonly number[];
  readonly #cells = new Bytes();
  readonly #cellPositions = new Map<Value, number>();
  #longestLine = 0;

  constructor(format: LineFormat) {
    this.#format = format;
    this.#jointPositions = format.joints.map((joint) => this.#joints.store(joint));
    this.#makeRoom(String(2 ** 31).length);
  }

  /** The number of bytes that wait to be taken. */
  get length(): number {
    return this.#output.length;
  }

  add(answer: readonly Value[]): void {
    const output = this.#output;
    const joints = this.#joints.view;
    const positions = this.#jointPositions;
    output.reserve(this.#longestLine);
    let { view } = output;
    let end = copy(view, output.length, joints, 0);
    for (let at = 0; at < answer.length; at++) {
      const value = answer[at]!;
      if (typeof value === "number" && (value & 0x7fffffff) === value) {
        end = writeDigits(view, end, value);
      } else {
        const position = this.#cellPositions.get(value) ?? this.#encode(value);
        view = output.view;
        end = copy(view, end, this.#cells.view, position);
      }
      end = copy(view, end, joints, positions[at + 1]!);
    }
    output.length = end;
  }

  /** The lines since the last call. The next `add` writes over them. */
  take(): Buffer {
    const lines = this.#output.buffer.subarray(0, this.#output.length);
    this.#output.length = 0;
    return lines;
  }

  /** Keeps room for a line of cells this long, so that no write need check. */
  #makeRoom(cellLength: number): void {
    const length = this.#joints.length + this.#jointPositions.length * cellLength;
    this.#longestLine = Math.max(this.#longestLine, length);
    this.#output.reserve(this.#longestLine);
  }

  #encode(value: Value): number {
    if (this.#cellPositions.size === mostCells || this.#cells.length > mostCellBytes) {
      this.#cellPositions.clear();
      this.#cells.length = 0;
    }
    const position = this.#cells.store(this.#format.cell(value));
    this.#cellPositions.set(value, position);
    this.#makeRoom(this.#cells.length - position);
    return position;
  }
}
