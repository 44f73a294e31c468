import { say, type Io } from "./io.js";

/** The command line is wrong. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The command cannot do its work, for a reason that the message gives in full. */
export class Failure extends Error {
  override readonly name = "Failure";
}

/** The reader of standard output has gone, as `head` does when it has enough. */
export class OutputClosed extends Error {
  override readonly name = "OutputClosed";
}

/** Faults that the command has printed as it went. */
export class AlreadyReported extends Error {
  override readonly name = "AlreadyReported";
}

/** Prints an error, and returns the exit status. It goes by name, so as to import no thrower. */
export function reportFailure(error: unknown, io: Io): number {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  switch (name) {
    case "OutputClosed":
      return 0;
    case "AlreadyReported":
      return 1;
    case "UsageError":
      say(io, `error: ${message}`);
      return 2;
    case "CompileError":
      io.stderr.write(`${message}\n`);
      return 1;
    case "LimitError":
      say(io, `error: ${message.replace(/\bmaxEntries\b/g, "--max-entries")}`);
      return 1;
    case "Failure":
    case "LoadError":
    case "DataError":
      say(io, `error: ${message}`);
      return 1;
    default:
      say(io, `error: unexpected ${name}: ${message} (FO2TS_DEBUG=1 shows where)`);
      if (process.env.FO2TS_DEBUG) io.stderr.write(`${stack}\n`);
      return 1;
  }
}
