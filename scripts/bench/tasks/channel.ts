/** Messages from a child to the harness: a line of JSON each, on file descriptor 3. */
import { writeSync } from "node:fs";

export type Message =
  | Readonly<{ kind: "started" | "stopped" }>
  | Readonly<{ kind: "done"; value: unknown }>
  | Readonly<{ kind: "failed"; reason: string }>;

/** Synchronous, since the work that follows may never yield to the event loop. */
export function send(message: Message): void {
  writeSync(3, `${JSON.stringify(message)}\n`);
}
