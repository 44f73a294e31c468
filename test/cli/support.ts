import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import type { Io, Terminal } from "../../compiler/tools/cli/io.js";
import { runProgram } from "../../compiler/tools/cli/program.js";
import { folderWith, type Files } from "../load/support.js";

/** The built command. */
export const bin = fileURLToPath(new URL("../../dist/compiler/tools/cli/main.js", import.meta.url));

export type Outcome = { status: number | null; stdout: string; stderr: string };

export type Setting = Readonly<{
  stdin?: string;
  screen?: Partial<Terminal>;
  signal?: AbortSignal;
}>;

/** A folder to run the command in. `@` in an argument stands for the folder, as it does in output. */
export class Project {
  readonly folder: string;
  /** The output of the latest command, as it comes. */
  output = { stdout: "", stderr: "" };

  constructor(files: Files) {
    this.folder = folderWith(files);
  }

  path(name: string): string {
    return `${this.folder}/${name}`;
  }

  /** Runs the command in this process. A string is cut at its spaces. */
  async run(line: string | readonly string[], setting: Setting = {}): Promise<Outcome> {
    const output = (this.output = { stdout: "", stderr: "" });
    const capture = (stream: keyof typeof output): Terminal => ({
      write: (text, done) => {
        output[stream] += text.replaceAll(this.path(""), "@");
        done?.();
      },
    });
    const io: Io = {
      stdin: () => Readable.from([Buffer.from(setting.stdin ?? "")]),
      stdout: { ...capture("stdout"), ...setting.screen },
      stderr: capture("stderr"),
      ...(setting.signal && { signal: setting.signal }),
    };
    const args = typeof line === "string" ? line.split(" ").filter(Boolean) : line;
    const status = await runProgram(
      args.map((arg) => arg.replace("@", this.path(""))),
      io,
    );
    return { status, ...output };
  }

  /** Starts the built command, in the folder. */
  start(line: string, nodeFlags: readonly string[] = []): ChildProcessWithoutNullStreams {
    return spawn(process.execPath, [...nodeFlags, bin, ...line.split(" ")], { cwd: this.folder });
  }
}

export async function outcomeOf(child: ChildProcessWithoutNullStreams): Promise<Outcome> {
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { status: child.exitCode, stdout, stderr };
}
