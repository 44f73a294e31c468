import type { ReadOptions } from "./options.js";
import { Lines } from "./records.js";
import { peek } from "./streams.js";
import { countLineBreaks } from "./text.js";

/** A text file, parted into the comments at its start and the rest. */
export type Preamble = Readonly<{
  comments: readonly Readonly<{ text: string; line: number }>[];
  /** The separator that a first line such as `sep=;` declares, as spreadsheets write it. */
  declaredSeparator: string | undefined;
  /** The number of the first line after the comments. */
  line: number;
  /** The first lines from there on. Every guess is made from these alone. */
  sample: string;
  /** All the lines from there on. */
  blocks: AsyncIterable<string>;
}>;

const sampleLines = 200;

export async function readPreamble(
  text: AsyncIterable<string>,
  { skipLines = 0, comments: hasComments = true }: ReadOptions,
): Promise<Preamble> {
  const comments: { text: string; line: number }[] = [];
  let declaredSeparator: string | undefined;
  let line = 1;

  function skip(text: string): boolean {
    if (line <= skipLines || text.trim() === "") return true;
    const declared = line === 1 ? /^"?sep=(.)"?$/i.exec(text)?.[1] : undefined;
    if (declared) declaredSeparator = declared;
    else if (hasComments && /^ *[#%]/.test(text)) comments.push({ text: text.trimStart(), line });
    else return false;
    return true;
  }

  async function* body(): AsyncGenerator<string> {
    let started = false;
    for await (const block of text) {
      const lines = new Lines(block);
      for (; !started && !lines.done && skip(lines.peek()); line++) lines.advance();
      started ||= !lines.done;
      if (started) yield lines.rest();
    }
  }

  let seen = 0;
  const { head, all } = await peek(
    body(),
    (block) => (seen += countLineBreaks(block)) >= sampleLines,
  );
  const lines = new Lines(head.join(""));
  for (let taken = 0; taken < sampleLines && !lines.done; taken++) lines.advance();
  return {
    comments,
    declaredSeparator,
    line,
    sample: lines.text.slice(0, lines.start),
    blocks: all,
  };
}
