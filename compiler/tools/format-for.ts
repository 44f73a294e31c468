/** Formats a generated file as the app's own prettier would. */
import { format } from "../facade.js";

/** `path` is where the text will stand, which decides the options. */
export async function formatFor(path: string, code: string): Promise<string> {
  // Loaded here, so that a bundler pays for prettier only once it meets a query.
  const { styleFor } = await import("./format/style.js");
  return format(code, await styleFor(path));
}
