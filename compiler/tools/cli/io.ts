/** What a command may touch of the process, so that tests can run one without starting another. */

export type Terminal = Readonly<{
  write(text: string, done?: (error?: Error | null) => void): unknown;
  isTTY?: boolean;
  rows?: number;
  columns?: number;
}>;

export type Io = Readonly<{
  stdin(): AsyncIterable<Uint8Array>;
  stdout: Terminal;
  stderr: Terminal;
  /** Writes to standard output with no detour through text. The bytes are reused after `done`. */
  writeBytes?(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  /** Ends `--watch`. */
  signal?: AbortSignal;
}>;

/** Escapes what a terminal would act on or hide: controls, direction marks, lone surrogates. */
export function visible(text: string): string {
  const short: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) =>
      short[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Writes one line to standard error. Messages quote file names and data, so they are escaped. */
export function say(io: Io, message: string): void {
  io.stderr.write(`${visible(message)}\n`);
}
