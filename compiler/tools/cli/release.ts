import { createRequire } from "node:module";

/** The version of the installed package. */
export const release = (createRequire(import.meta.url)("fo2ts/package.json") as { version: string })
  .version;
