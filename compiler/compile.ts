/** From source text to the text of a module. */
import type { Options as PrettierOptions } from "prettier";
import { checkSource } from "./check/index.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { analyze, type Analysis } from "./pipeline.js";
import { readImports, type ReadImport } from "./syntax/imports.js";

export interface CompileOptions {
  /** For diagnostics and imports. Only its base name reaches the module's header. */
  readonly fileName?: string | undefined;
  /** Reads the files that the source imports. Without it, an `import` is an error. */
  readonly readImport?: ReadImport | undefined;
  /** The style of the output, or `false` to leave it unformatted, which is quicker. */
  readonly prettier?: PrettierOptions | false | undefined;
  /** Puts the parts of the runtime that the module uses into it, so that it has no imports. */
  readonly inlineRuntime?: boolean | undefined;
  /** With `"js"`, `code` is JavaScript and its types are in `declarations`. The default is `"ts"`. */
  readonly language?: "ts" | "js" | undefined;
}

export interface Compiled {
  readonly code: string;
  /** The text of the `.d.ts` file, if the language is `"js"`. */
  readonly declarations?: string;
  readonly warnings: Diagnostic[];
  /** The files that the source imports, directly or not. */
  readonly imports: readonly string[];
}

/**
 * Compiles a query to a module. The same source gives the same bytes.
 * @throws CompileError
 */
export async function compile(source: string, options: CompileOptions = {}): Promise<Compiled> {
  const { fileName, readImport, language = "ts" } = options;
  if (language !== "ts" && language !== "js") {
    throw new RangeError(`language must be "ts" or "js", found ${JSON.stringify(language)}`);
  }
  const read = await readImports(source, fileName, readImport);
  const module = await generate(analyze(checkSource(source, fileName, read)), options);
  return { ...module, imports: read.imports };
}

/** The back end. It is loaded on first use, because ts-morph takes long to load. */
export async function generate(
  analysis: Analysis,
  options: CompileOptions,
): Promise<Omit<Compiled, "imports">> {
  const { fileName, prettier, inlineRuntime = false, language = "ts" } = options;
  const { plan, warnings, lapses } = analysis;
  const [{ emit }, { format }, { toDeclarations, toJavaScript }] = await Promise.all([
    import("./emit/index.js"),
    import("./emit/format.js"),
    import("./package/javascript.js"),
  ]);
  const styled = async (text: string): Promise<string> =>
    prettier === false ? text : format(text, prettier);

  let code = emit(plan, fileName, lapses);
  if (inlineRuntime) code = (await import("./package/inline.js")).inlineRuntime(code);
  if (language === "ts") return { code: await styled(code), warnings };
  return {
    code: await styled(toJavaScript(code)),
    declarations: await styled(toDeclarations(code)),
    warnings,
  };
}
