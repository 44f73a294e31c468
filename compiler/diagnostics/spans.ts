import type { SourceFile, Span } from "./diagnostic.js";

/** Makes the span of two offsets in one source. */
export type Locator = (start: number, end: number) => Span;

/** A line ends at LF, CRLF or CR. A byte order mark takes no column. */
export function locator(source: string, imported?: SourceFile): Locator {
  const starts = [source.startsWith("\uFEFF") ? 1 : 0];
  for (const match of source.matchAll(/\r\n?|\n/g)) starts.push(match.index + match[0].length);
  return (start, end) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= start) low = middle;
      else high = middle;
    }
    const column = Math.max(0, start - starts[low]!) + 1;
    return { start, end, line: low + 1, column, ...(imported && { file: imported }) };
  };
}

/** From the start of `first` to the end of `last`. */
export function cover(first: Span, last: Span): Span {
  return { ...first, end: last.end };
}
