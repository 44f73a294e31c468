/** `fo2ts`, the compiler as a library. */
export { compile, compileRuntime } from "./compile.js";
export type { Compiled, CompileOptions, RuntimeOptions } from "./compile.js";
export { CompileError } from "./diagnostics/compile-error.js";
export type { Diagnostic, Fix, Note, SourceFile, Span } from "./diagnostics/diagnostic.js";
export type { ReadImport } from "./syntax/imports.js";
export { explain, type ExplainOptions, type Explanation } from "./tools/explain/index.js";
