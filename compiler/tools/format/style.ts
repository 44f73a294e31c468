import { stripVTControlCharacters } from "node:util";
import { format, resolveConfig, type Options } from "prettier";
import { LoadError, reasonOf } from "../load/load-error.js";

/** The options that the app's prettier configuration and `.editorconfig` give a path. */
export async function styleFor(path: string): Promise<Options | undefined> {
  const refuse =
    (verb: string) =>
    (error: unknown): never => {
      const [reason] = stripVTControlCharacters(reasonOf(error)).split(/\n\s*\n/);
      throw new LoadError(
        undefined,
        `the prettier configuration for ${path} cannot be ${verb}: ${reason}`,
      );
    };
  const style = await resolveConfig(path, { editorconfig: true, useCache: false }).catch(
    refuse("read"),
  );
  if (style === null) return undefined;
  // Prettier checks the values only when it formats, and no fault lies in an empty text.
  await format("", { ...style, parser: "json", plugins: [] }).catch(refuse("used"));
  return style;
}
