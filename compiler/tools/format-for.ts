/** Formats a generated file as the app's own prettier would. */
import { stripVTControlCharacters } from "node:util";
import { format } from "../facade.js";
import { Failure } from "./cli/failures.js";
import { reasonOf } from "./load/load-error.js";

/** `path` is where the text will stand, which decides the options. */
export async function formatFor(path: string, code: string): Promise<string> {
  // Loaded here, so that a bundler pays for prettier only once it meets a query.
  const { styleFor } = await import("./format/style.js");
  const style = await styleFor(path);
  // Prettier checks the values only when it formats, and no fault lies in an empty text.
  await format("", style).catch((error: unknown) => {
    const reason = stripVTControlCharacters(reasonOf(error));
    throw new Failure(`the prettier configuration for ${path} cannot be used: ${reason}`);
  });
  return format(code, style);
}
