import type { Options } from "prettier";
import { format } from "prettier/standalone";
import { parseSource, type SourceFile } from "../../facade.js";
import plugin from "./plugin.js";

/**
 * What prettier makes of a file, with no plugin of the app's.
 * @throws CompileError with every syntax error
 */
export async function formatSource(
  { source, fileName }: SourceFile,
  style: Options = {},
): Promise<string> {
  parseSource(source, fileName);
  return format(source, { ...style, parser: "fo", plugins: [plugin] });
}
