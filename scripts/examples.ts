/** Compiles each example to the module beside it: `npm run examples`. */
import { readFileSync, writeFileSync } from "node:fs";
import { compile } from "../compiler/index.js";
import { exampleNames, examplePath } from "../test/support/examples.js";

for (const name of exampleNames) {
  const source = readFileSync(examplePath(name, `${name}.fo`), "utf8");
  const { code } = await compile(source, { fileName: `${name}.fo` });
  writeFileSync(examplePath(name, `${name}.ts`), code);
}
