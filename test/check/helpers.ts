import { checkSource } from "../../compiler/check/index.js";
import { printFormula } from "../../compiler/check/print.js";
import type { Query } from "../../compiler/check/query.js";
import { CompileError } from "../../compiler/diagnostics/compile-error.js";
import type { Diagnostic } from "../../compiler/diagnostics/diagnostic.js";

export const check = (source: string): Query => checkSource(source).query;

export const printed = (source: string): string => printFormula(check(source).body);

/** The errors of a source, or its warnings if it has no errors. */
export function diagnose(source: string): readonly Diagnostic[] {
  try {
    return checkSource(source).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

export const codes = (source: string): string[] => diagnose(source).map(({ code }) => code);

export const films = `sort User: number
sort Film: string
relation Follows(who: User, whom: User)
relation Saw(who: User, film: Film)
`;
