/** Runs a task in a child process of its own, so that no engine warms or weighs on another. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { childEntry, root } from "./scripts.js";
import type { Message } from "./tasks/channel.js";
import type { Input, Output, TaskName } from "./tasks/index.js";

export type Outcome<T> =
  | Readonly<{ kind: "done"; value: T }>
  | Readonly<{ kind: "timeout"; limit: number }>
  | Readonly<{ kind: "failed"; reason: string }>;

/** Milliseconds allowed for the untimed work around a run: making data, loading, checking. */
const SETUP_LIMIT = 300_000;

/** `limit` is the milliseconds allowed for each timed run. */
export function isolate<Name extends TaskName>(
  task: Name,
  input: Input<Name>,
  limit: number,
  nodeFlags: readonly string[],
): Promise<Outcome<Output<Name>>> {
  const child = spawn(
    process.execPath,
    [...nodeFlags, "--expose-gc", childEntry, task, JSON.stringify(input)],
    { cwd: root, stdio: ["ignore", "inherit", "inherit", "pipe"] },
  );
  let outcome: Outcome<Output<Name>> | undefined;
  let timer: NodeJS.Timeout | undefined;
  const allow = (time: number, otherwise: Outcome<never>): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      outcome ??= otherwise;
      child.kill("SIGKILL");
    }, time);
  };
  const allowSetup = (): void => allow(SETUP_LIMIT, { kind: "failed", reason: "set-up hung" });
  allowSetup();

  createInterface(child.stdio[3] as Readable).on("line", (line) => {
    const message = JSON.parse(line) as Message;
    if (message.kind === "started") allow(limit, { kind: "timeout", limit });
    else if (message.kind === "stopped") allowSetup();
    else outcome ??= message as Outcome<Output<Name>>;
  });
  return new Promise((resolve) => {
    child.on("error", (error) => (outcome ??= { kind: "failed", reason: error.message }));
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      resolve(outcome ?? { kind: "failed", reason: `ended with ${signal ?? `status ${status}`}` });
    });
  });
}
