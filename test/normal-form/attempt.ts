import { CompileError } from "../../compiler/diagnostics/compile-error.js";
import type { Diagnostic } from "../../compiler/diagnostics/diagnostic.js";
import { gaifmanNormalForm } from "../../compiler/tools/normal-form/index.js";

/** The normal form, or the reason that there is none. */
export function attempt(source: string): string | Diagnostic {
  try {
    return gaifmanNormalForm(source);
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics[0]!;
    throw error;
  }
}

export function refusalOf(source: string): Diagnostic | undefined {
  const result = attempt(source);
  return typeof result === "string" ? undefined : result;
}
