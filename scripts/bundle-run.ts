/**
 * A step of the build: puts the modules behind `fo2ts run` and `export` into a few files, in place of
 * their entries. Node then resolves a few modules and not a hundred, and ts-morph comes through the
 * code cache. The loaders' worker is bundled too.
 */
import { fileURLToPath } from "node:url";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = "compiler/tools/cli";

/** Earlier steps write these in dist, so they are imported from there. */
const builtModules: Plugin = {
  name: "built-modules",
  setup(esbuild) {
    esbuild.onResolve({ filter: /\/chevrotain\.js$/ }, () => ({
      path: "../../syntax/chevrotain.js",
      external: true,
    }));
    esbuild.onResolve({ filter: /\/runtime-sources\.js$/ }, () => ({
      path: "../../package/runtime-sources.js",
      external: true,
    }));
  },
};

/** As a CommonJS module, so that it can stand in for the package without listing its exports. */
const cachedTsMorph: Plugin = {
  name: "cached-ts-morph",
  setup(esbuild) {
    esbuild.onResolve({ filter: /^ts-morph$/ }, ({ path }) => ({ path, namespace: "cached" }));
    esbuild.onLoad({ filter: /./, namespace: "cached" }, () => ({
      contents: 'module.exports = require("./code-cache.js").requirePackage("ts-morph");',
      resolveDir: join(root, folder),
    }));
  },
};

/** Bundling makes each constant a variable; `minifySyntax` puts its value into the loops instead. */
const common = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  minifySyntax: true,
  format: "esm",
  platform: "node",
  packages: "external",
} as const;

await build({
  ...common,
  entryPoints: ["compiler/tools/load/threads/worker.ts"],
  outdir: "dist/compiler/tools/load/threads",
  chunkNames: "worker-[hash]",
});

await build({
  ...common,
  entryPoints: [`${folder}/run-query.ts`, `${folder}/export-query.ts`],
  // Beside the entries, so that `import.meta.url` still leads to its neighbors.
  outdir: `dist/${folder}`,
  chunkNames: "run-query-[hash]",
  plugins: [builtModules, cachedTsMorph],
});
