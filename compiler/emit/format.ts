import type { Options } from "prettier";

/** Comments are wrapped to this width, so the code is too unless the app has a style of its own. */
const DEFAULT_STYLE: Options = { printWidth: 100 };

/** Uses prettier's standalone build, which also runs in a browser. It loads no plugin of the app's. */
export async function format(code: string, style: Options = DEFAULT_STYLE): Promise<string> {
  const [prettier, babel, estree] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  return prettier.format(code, { ...style, parser: "babel-ts", plugins: [babel, estree] });
}
