import { CompileError } from "./compile-error.js";
import type { Diagnostic } from "./diagnostic.js";
import { limits } from "./limits.js";

/** Collects the diagnostics of one source, so that a run shows all of a stage's errors. */
export class Report {
  readonly #errors: Diagnostic[] = [];
  readonly #warnings: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  readonly #source: string;
  readonly #fileName: string | undefined;
  readonly #imports: readonly string[];

  constructor(source: string, fileName?: string, imports: readonly string[] = []) {
    this.#imports = imports;
    this.#source = source;
    this.#fileName = fileName;
  }

  /** Drops a repeat, as a def is checked once for each use at new sorts. Throws when full. */
  add(diagnostic: Diagnostic): void {
    const key = `${diagnostic.code} ${diagnostic.span.start} ${diagnostic.fileName ?? ""}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    (diagnostic.severity === "error" ? this.#errors : this.#warnings).push(diagnostic);
    if (this.#errors.length >= limits.errors) this.stopOnErrors();
  }

  /** Adds an error that nothing can be checked past, and throws. */
  fail(error: Diagnostic): never {
    throw this.#failure([...this.#errors, error]);
  }

  stopOnErrors(): void {
    if (this.#errors.length > 0) throw this.#failure(this.#errors);
  }

  warnings(): Diagnostic[] {
    return inSourceOrder(this.#warnings);
  }

  #failure(errors: readonly Diagnostic[]): CompileError {
    return new CompileError(inSourceOrder(errors), this.#source, this.#fileName, this.#imports);
  }
}

/** Imported files come first, since a fault there can be the cause of others. */
function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.flatMap(({ fileName }) => fileName ?? [])), undefined];
  const rank = ({ fileName }: Diagnostic): number => files.indexOf(fileName);
  return diagnostics.toSorted((a, b) => rank(a) - rank(b) || a.span.start - b.span.start);
}
