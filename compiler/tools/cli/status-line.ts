import { say, visible, type Io } from "./io.js";

const quietMs = 500;
const refreshMs = 100;

/** One line of progress that rewrites itself: only on a terminal, and only once work has gone on a while. */
export class StatusLine {
  readonly #io: Io;
  #due = Date.now() + quietMs;
  #isShown = false;

  constructor(io: Io) {
    this.#io = io;
  }

  show(text: string): void {
    const { stderr } = this.#io;
    if (!stderr.isTTY || Date.now() < this.#due) return;
    // With wrapping off, a long line is cut at the edge and can still be erased.
    stderr.write(`\r\x1b[K\x1b[?7l${visible(text)}\x1b[?7h`);
    this.#isShown = true;
    this.#due = Date.now() + refreshMs;
  }

  clear(): void {
    if (this.#isShown) this.#io.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }

  /** Writes a line that stays. */
  say(message: string): void {
    this.clear();
    say(this.#io, message);
  }
}
