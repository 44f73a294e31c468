/** Lines, which may end in LF, CRLF or CR. */

export const LF = 0x0a;
export const CR = 0x0d;

export const lineBreak = /\r\n|\n|\r/;

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text[at + 1] !== "\n") count++;
  }
  return count;
}

/** The same count for bytes. A copy as text lets `indexOf` do the search, which is quicker. */
export function countLineEnds(bytes: Buffer): number {
  return countLineBreaks(bytes.toString("latin1"));
}

/** The start of the line after the one that has this position, or the end of the bytes. */
export function nextLine(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}

export function indexOrEnd(text: string, part: string, from: number): number {
  const at = text.indexOf(part, from);
  return at < 0 ? text.length : at;
}

/** A cursor over the lines of a text, which may end in LF, CRLF or CR. */
export class Lines {
  readonly text: string;
  start = 0;
  #end = 0;
  #nextLf = -1;
  #nextCr = -1;

  constructor(text: string) {
    this.text = text;
    this.#findEnd();
  }

  get done(): boolean {
    return this.start >= this.text.length;
  }

  peek(): string {
    return this.text.slice(this.start, this.#end);
  }

  rest(): string {
    return this.text.slice(this.start);
  }

  advance(): void {
    const isCrLf = this.#end === this.#nextCr && this.#end + 1 === this.#nextLf;
    this.start = this.#end + (isCrLf ? 2 : 1);
    this.#findEnd();
  }

  #findEnd(): void {
    if (this.#nextLf < this.start) this.#nextLf = indexOrEnd(this.text, "\n", this.start);
    if (this.#nextCr < this.start) this.#nextCr = indexOrEnd(this.text, "\r", this.start);
    this.#end = Math.min(this.#nextLf, this.#nextCr);
  }
}
