import { resolveConfig, type Options } from "prettier";
import { LoadError, reasonOf } from "../load/load-error.js";

/** The options that the app's prettier configuration and `.editorconfig` give a path. */
export async function styleFor(path: string): Promise<Options | undefined> {
  try {
    return (await resolveConfig(path, { editorconfig: true, useCache: false })) ?? undefined;
  } catch (error) {
    const [reason] = reasonOf(error).split(/\n\s*\n/);
    throw new LoadError(
      undefined,
      `the prettier configuration for ${path} cannot be read: ${reason}`,
    );
  }
}
