/** The bundler plugin: `import { prepare } from "./q.fo"`. */
import { readFile } from "node:fs/promises";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { compileFile, QUERY_FILE } from "./compile-file.js";
import { toEsbuildMessage, toLog } from "./messages.js";
import type { PluginOptions } from "./options.js";

export const unplugin = createUnplugin<PluginOptions | undefined, false>(
  (options = {}, { framework }) => ({
    name: "fo2ts",
    enforce: "pre",
    ...(framework === "esbuild" ? esbuildHooks(options) : commonHooks(options, framework)),
  }),
);

function commonHooks(options: PluginOptions, framework: string): Partial<UnpluginOptions> {
  return {
    transform: {
      filter: { id: QUERY_FILE },
      async handler(source, path) {
        const outcome = await compileFile(path, source, options);
        if (outcome.kind === "compiled") {
          for (const warning of outcome.warnings) this.warn(toLog([warning], { path, source }));
          // No line of the module stands for a line of the query.
          return { code: outcome.code, map: framework === "webpack" ? null : { mappings: "" } };
        }
        const log = toLog(outcome.errors, { path, source });
        // The fault is in the query, so a stack trace would only mislead.
        const error = Object.assign(new Error(log.message), log, { stack: "" });
        // webpack would go on after `this.error`, and parse the query as JavaScript.
        if (framework === "webpack") throw error;
        return this.error(error);
      },
    },
    vite: {
      // Vite's scan does not look into queries, and would reload the page on finding this import.
      config: () => (options.inlineRuntime ? {} : { optimizeDeps: { include: ["fo2ts/runtime"] } }),
    },
  };
}

/** The common hooks cannot hand esbuild the line's text, without which it shows no place. */
function esbuildHooks(options: PluginOptions): Partial<UnpluginOptions> {
  return {
    esbuild: {
      setup(build) {
        build.onLoad({ filter: QUERY_FILE, namespace: "file" }, async ({ path }) => {
          const file = { path, source: await readFile(path, "utf8") };
          const outcome = await compileFile(path, file.source, options);
          if (outcome.kind === "failed") {
            const errors = outcome.errors.map((each) => toEsbuildMessage(each, file));
            return { errors, watchFiles: [path] };
          }
          const warnings = outcome.warnings.map((each) => toEsbuildMessage(each, file));
          return { contents: outcome.code, loader: "js", warnings, watchFiles: [path] };
        });
      },
    },
  };
}
