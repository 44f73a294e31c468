/**
 * Hands out a source's tokens in order, and the gaps between them. The printer takes every token and
 * every gap once, so formatting changes white space alone, and a comment stays between its tokens.
 */
import doc, { type builders } from "prettier/doc";
import { scan, type Token } from "../../facade.js";

export type Doc = builders.Doc;

const { breakParent, hardline, indent, join, lineSuffix, literalline } = doc.builders;

export class Cursor {
  readonly #source: string;
  readonly #tokens: readonly Token[];
  #at = 0;
  /** The token that was taken last. */
  last: Token | undefined;

  constructor(source: string) {
    this.#source = source;
    this.#tokens = scan(source);
  }

  /** The next token that is no comment. */
  get next(): Token | undefined {
    return this.#tokens[this.#at + this.comments().length];
  }

  isBefore(offset: number): boolean {
    return (this.next?.start ?? Infinity) < offset;
  }

  /** Those in the gap that comes next. */
  comments(): Token[] {
    let end = this.#at;
    while (this.#tokens[end]?.kind === "comment") end++;
    return this.#tokens.slice(this.#at, end);
  }

  /** Whether the next token has a comment after it that ends a line. */
  isNextAnnotated(): boolean {
    const at = this.#at + this.comments().length + 1;
    return this.#tokens[at]?.kind === "comment" && this.#breaksIn(at) > 0;
  }

  /** Call it after `gap`. */
  token(): string {
    return (this.last = this.#tokens[this.#at++]!).text;
  }

  /** The text up to an offset, just as it is. */
  verbatim(end: number): Doc {
    const { start } = this.next!;
    while (this.isBefore(end)) {
      this.#at += this.comments().length;
      this.token();
    }
    return join(literalline, this.#source.slice(start, end).split("\n"));
  }

  /** `space`, unless the gap has comments. Then it keeps its own line breaks, and gets no others. */
  gap(space: Doc): Doc {
    const count = this.comments().length;
    if (count === 0) return space;
    const isInline = this.#breaksIn(this.#at) === 0;
    const closes = this.next?.text === ")";
    const lead = isInline && /^[([]$/.test(this.last?.text ?? "") ? "" : this.#space();
    const comments = this.#comments(count, lead);
    const clings = isInline && /^[)\],;]$/.test(this.next?.text ?? "");
    return [closes ? indent(comments) : comments, clings ? "" : this.#space()];
  }

  /** Before a statement: a new line, or one blank line where the author has any. */
  statementGap(): Doc {
    const count = this.comments().length;
    const isInline = this.#breaksIn(this.#at) === 0;
    const lead = this.last === undefined ? "" : isInline && this.next ? hardline : this.#space();
    if (count === 0) return this.next === undefined ? "" : lead;
    return [this.#comments(count, lead), this.next === undefined ? "" : this.#space()];
  }

  #comments(count: number, lead: Doc): Doc {
    return Array.from({ length: count }, (_, i) => {
      const space = i === 0 ? lead : this.#space();
      const { text } = this.#tokens[this.#at++]!;
      const endsLine = this.#breaksBefore(this.#at) > 0 || this.#at === this.#tokens.length;
      // At the end of a line, a comment is no reason to break the code before it.
      return space === " " && endsLine && !text.includes("\n")
        ? [lineSuffix([space, text.trimEnd()]), breakParent]
        : [space, printComment(text)];
    });
  }

  #space(): Doc {
    return [" ", hardline, [hardline, hardline]][Math.min(this.#breaksBefore(this.#at), 2)]!;
  }

  /** The line breaks of the gap whose comments start at this index, not counting those in comments. */
  #breaksIn(at: number): number {
    let breaks = this.#breaksBefore(at);
    while (this.#tokens[at++]?.kind === "comment") breaks += this.#breaksBefore(at);
    return breaks;
  }

  #breaksBefore(at: number): number {
    const between = this.#source.slice(this.#tokens[at - 1]?.end ?? 0, this.#tokens[at]?.start);
    return between.split("\n").length - 1;
  }
}

/** A comment whose lines start with stars moves with the code. Any other keeps its lines. */
function printComment(text: string): Doc {
  const [first, ...rest] = text.split("\n").map((line) => line.trimEnd());
  return rest.every((line) => line.trimStart().startsWith("*"))
    ? join(hardline, [first!, ...rest.map((line) => ` ${line.trimStart()}`)])
    : join(literalline, [first!, ...rest]);
}
