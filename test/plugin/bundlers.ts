/** The four bundlers behind one interface. Each bundles an app's `main.js`. */
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import esbuildPlugin from "../../compiler/tools/plugin/esbuild.js";
import type { PluginOptions } from "../../compiler/tools/plugin/options.js";
import rollupPlugin from "../../compiler/tools/plugin/rollup.js";
import vitePlugin from "../../compiler/tools/plugin/vite.js";
import webpackPlugin from "../../compiler/tools/plugin/webpack.js";
import type { App } from "../package/app.js";

/** Errors and warnings are as the bundler would print them. After a success, `out/main.js` is new. */
export type Result = Readonly<{ errors: string[]; warnings: string[] }>;

/** Reports the first build and each later one. It resolves to the function that ends the watch. */
export type Watch = (
  app: App,
  options: PluginOptions,
  report: (result: Result) => void,
) => Promise<() => Promise<unknown>>;

const watchEsbuild: Watch = async (app, options, report) => {
  const reporter: esbuild.Plugin = {
    name: "report",
    setup: (build) =>
      build.onEnd(async ({ errors, warnings }) =>
        report({
          errors: await esbuild.formatMessages(errors, { kind: "error" }),
          warnings: await esbuild.formatMessages(warnings, { kind: "warning" }),
        }),
      ),
  };
  const context = await esbuild.context({
    absWorkingDir: app.folder,
    entryPoints: ["main.js"],
    outdir: "out",
    bundle: true,
    format: "esm",
    logLevel: "silent",
    plugins: [esbuildPlugin(options), reporter],
  });
  await context.watch();
  return () => context.dispose();
};

type Event = Readonly<{ code: string; error?: Error }>;

/** Rollup's watcher and Vite's send the same events. */
function listener(warnings: string[], report: (result: Result) => void): (event: Event) => void {
  return ({ code, error }) => {
    if (code !== "BUNDLE_END" && code !== "ERROR") return;
    report({ errors: error ? [error.message] : [], warnings: warnings.splice(0) });
  };
}

const watchRollup: Watch = async (app, options, report) => {
  const warnings: string[] = [];
  const watcher = rollup.watch({
    input: app.path("main.js"),
    output: { dir: app.path("out") },
    external: ["fo2ts/runtime"],
    plugins: [rollupPlugin(options)],
    onwarn: ({ message }) => void warnings.push(message),
  });
  watcher.on("event", listener(warnings, report));
  return () => watcher.close();
};

const watchVite: Watch = async (app, options, report) => {
  const warnings: string[] = [];
  const watcher = (await vite.build({
    root: app.folder,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin(options)],
    build: {
      lib: { entry: "main.js", formats: ["es"], fileName: "main" },
      outDir: "out",
      watch: {},
      rolldownOptions: {
        checks: { pluginTimings: false },
        onwarn: ({ message }) => void warnings.push(message),
      },
    },
  })) as vite.Rolldown.RolldownWatcher;
  watcher.on("event", listener(warnings, report));
  return () => watcher.close();
};

const watchWebpack: Watch = async (app, options, report) => {
  // It takes seconds to load, and only the long run uses it.
  const { default: webpack } = await import("webpack");
  const compiler = webpack({
    context: app.folder,
    entry: "./main.js",
    mode: "development",
    devtool: "source-map",
    experiments: { outputModule: true },
    output: { path: app.path("out"), filename: "main.js", library: { type: "module" } },
    plugins: [webpackPlugin(options)],
  });
  const watching = compiler.watch({}, (error, stats) => {
    const { errors = [], warnings = [] } = stats?.toJson("errors-warnings") ?? {};
    report({
      errors: (error ? [error] : errors).map(({ message }) => message),
      warnings: warnings.map(({ message }) => message),
    });
  })!;
  return () => new Promise((resolve) => watching.close(resolve));
};

export const bundlers = {
  esbuild: watchEsbuild,
  rollup: watchRollup,
  vite: watchVite,
  webpack: watchWebpack,
};
