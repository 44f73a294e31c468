import type { Diagnostic } from "./diagnostic.js";
import { renderDiagnostic } from "./render.js";

/** A source that cannot be compiled. The message shows every diagnostic in its place. */
export class CompileError extends Error {
  override readonly name = "CompileError";
  readonly diagnostics: readonly Diagnostic[];
  /** The files that the source imports, directly or not, which a watcher follows. */
  readonly imports: readonly string[];

  constructor(
    diagnostics: readonly Diagnostic[],
    source: string,
    fileName?: string,
    imports: readonly string[] = [],
  ) {
    super(diagnostics.map((each) => renderDiagnostic(each, source, fileName)).join("\n\n"));
    this.diagnostics = diagnostics;
    this.imports = imports;
  }
}
