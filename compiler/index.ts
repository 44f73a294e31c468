/** `fo2ts`, the compiler as a library. */
import type { Options as PrettierOptions } from "prettier";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { format } from "./emit/format.js";
import { emit } from "./emit/index.js";
import { analyze } from "./pipeline.js";

export { CompileError } from "./diagnostics/compile-error.js";
export type { Diagnostic, Note, Span } from "./diagnostics/diagnostic.js";

export interface CompileOptions {
  /** For diagnostics. Only its base name reaches the module's header. */
  readonly fileName?: string | undefined;
  /** The style of the output, or `false` to leave it unformatted, which is quicker. */
  readonly prettier?: PrettierOptions | false | undefined;
}

export interface Compiled {
  readonly code: string;
  readonly warnings: Diagnostic[];
}

/**
 * Compiles a query to a module. The same source gives the same bytes.
 * @throws CompileError
 */
export async function compile(source: string, options: CompileOptions = {}): Promise<Compiled> {
  const { fileName, prettier } = options;
  const { plan, warnings, lapses } = analyze(source, fileName);
  const code = emit(plan, fileName, lapses);
  return { code: prettier === false ? code : await format(code, prettier), warnings };
}
