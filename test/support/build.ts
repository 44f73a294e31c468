import { instantiate } from "../../compiler/tools/instantiate.js";
import { compile } from "../../compiler/index.js";

/** Compiles a query and loads its module. */
export async function build(source: string) {
  const { code, warnings } = await compile(source, { prettier: false });
  const lapses = warnings.filter((warning) => warning.code === "no-guarantee");
  return { ...instantiate(code), code, lapses };
}
