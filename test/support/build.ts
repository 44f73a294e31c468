import { transformSync } from "esbuild";
import { compile } from "../../compiler/index.js";
import * as runtime from "../../runtime/index.js";

/** esbuild strips the types, in a tenth of the time that TypeScript takes. */
export const stripTypes = (code: string, format: "esm" | "cjs"): string =>
  transformSync(code, { loader: "ts", target: "es2022", format }).code;

/** Compiles a query and loads its module. */
export async function build(source: string, planFor?: object) {
  const { code, warnings } = await compile(source, { prettier: false, planFor });
  const lapses = warnings.filter((warning) => warning.code === "no-guarantee");
  const module = { exports: {} };
  new Function("module", "require", `"use strict";${stripTypes(code, "cjs")}`)(
    module,
    () => runtime,
  );
  return { ...module.exports, code, lapses };
}
