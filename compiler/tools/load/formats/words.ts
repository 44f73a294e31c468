import { RecordReader } from "../delimited/records.js";
import type { Preamble } from "../preamble.js";

/** Calls `onLine` with the words of each line that has any. */
export async function readWords(
  file: string,
  { line, blocks }: Preamble,
  onLine: (words: readonly string[], line: number) => void,
): Promise<void> {
  const dialect = { separator: " ", quotes: false };
  // Between spaces, no cell is empty.
  const reader = new RecordReader({ file, line }, dialect, (cells, line) =>
    onLine(cells as string[], line),
  );
  for await (const block of blocks) reader.write(block.toString());
  reader.end();
}
