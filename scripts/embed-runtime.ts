/** The build's last step: puts the runtime's text into the compiler, for `--inline-runtime`. */
import { writeFileSync } from "node:fs";
import { sources } from "../compiler/package/runtime-sources.js";

writeFileSync(
  new URL("../dist/compiler/package/runtime-sources.js", import.meta.url),
  `export const sources = ${JSON.stringify(sources, undefined, 2)};\n`,
);
