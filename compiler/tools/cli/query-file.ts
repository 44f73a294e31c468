/** Reading a `.fo` file, and showing what the compiler says of it. */
import { renderDiagnostic, type Diagnostic } from "../../facade.js";
import { plural } from "../load/load-error.js";
import type { Source } from "../load/options.js";
import { withInput } from "../load/streams.js";
import { joinBlocks, readBlocks } from "../load/text.js";
import { Failure } from "./failures.js";
import { say, type Io } from "./io.js";

export type QueryFile = Readonly<{ fileName: string; source: string }>;

export function sourceAt(path: string, io: Io): Source {
  return path === "-" ? { name: "<stdin>", bytes: io.stdin() } : path;
}

export function readQueryFile(path: string, io: Io): Promise<QueryFile> {
  return withInput(sourceAt(path, io), async (input) => {
    const blocks = readBlocks(input, { warn: (message) => say(io, `warning: ${message}`) });
    return { fileName: input.file, source: await joinBlocks(input.file, blocks) };
  });
}

export function reportWarnings(
  warnings: readonly Diagnostic[],
  { source, fileName }: QueryFile,
  { strict }: Readonly<{ strict?: true }>,
  io: Io,
): void {
  for (const warning of warnings)
    io.stderr.write(`${renderDiagnostic(warning, source, fileName)}\n`);
  if (strict && warnings.length > 0) {
    throw new Failure(`${fileName} has ${plural(warnings.length, "warning")}, and --strict is on`);
  }
}
