/** Decides where each input's module goes, and refuses a plan that would destroy something. */
import { realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, parse, resolve } from "node:path";
import type { CompileFlags } from "./compile-command.js";
import { UsageError } from "./failures.js";

export type Build = Readonly<{
  input: string;
  language: "ts" | "js";
  /** Undefined for standard output. */
  output: string | undefined;
  declarations: string | undefined;
}>;

export function planBuilds(files: readonly string[], flags: CompileFlags): Build[] {
  const { outDir, check, watch } = flags;
  const output = flags.output === "-" ? undefined : flags.output;
  if (files.length > 1 && outDir === undefined) {
    throw new UsageError(`several inputs (${files.join(", ")}) need --out-dir`);
  }
  if ((check || watch) && output === undefined && outDir === undefined) {
    throw new UsageError(`--${check ? "check" : "watch"} needs -o or --out-dir`);
  }
  if (files.includes("-") && (watch || outDir !== undefined)) {
    throw new UsageError(`--${watch ? "watch" : "out-dir"} needs files, not standard input`);
  }
  if (output === "" || outDir === "") throw new UsageError("the output path is empty");
  const builds = files.map((input) => {
    const name = `${parse(input).name}.${flags.js ? "js" : "ts"}`;
    return toBuild(input, outDir === undefined ? output : join(outDir, name), flags);
  });
  refuseClashes(builds);
  return builds;
}

function toBuild(input: string, output: string | undefined, { js }: CompileFlags): Build {
  const extension = extname(output ?? "");
  if (extension === ".cjs" || extension === ".cts") {
    throw new UsageError(`the output is an ES module, so it cannot be a ${extension} file`);
  }
  if (js && (extension === ".ts" || extension === ".mts")) {
    throw new UsageError(`--js writes JavaScript, but ${output} is a TypeScript file`);
  }
  const isJs = extension === ".js" || extension === ".mjs";
  const declarations = isJs ? output?.replace(/\.(m?)js$/, ".d.$1ts") : undefined;
  return { input, language: js || isJs ? "js" : "ts", output, declarations };
}

function refuseClashes(builds: readonly Build[]): void {
  const inputs = new Map(builds.map(({ input }) => [identify(input), input]));
  const writers = new Map<string, Build>();
  for (const build of builds) {
    for (const path of [build.output, build.declarations]) {
      if (path === undefined) continue;
      const identity = identify(path);
      const input = inputs.get(identity);
      const writer = writers.get(identity);
      if (input !== undefined) throw new UsageError(`the output ${path} is the input ${input}`);
      if (writer) {
        throw new UsageError(`${writer.input} and ${build.input} would both be written to ${path}`);
      }
      if (extname(path) === ".fo") throw new UsageError(`the output ${path} is a query file`);
      if (/[\\/]$/.test(path) || attempt(() => statSync(path).isDirectory())) {
        throw new UsageError(`the output ${path} is a folder; name a file, or use --out-dir`);
      }
      writers.set(identity, build);
    }
  }
}

/** Equal for two paths to one file, through links or not, whether or not it exists yet. */
function identify(path: string): string {
  const stats = attempt(() => statSync(path, { bigint: true }));
  if (stats?.isFile() && stats.ino !== 0n) return `${stats.dev}:${stats.ino}`;
  const real = join(
    attempt(() => realpathSync(dirname(path))) ?? resolve(dirname(path)),
    basename(path),
  );
  return process.platform === "win32" || process.platform === "darwin" ? real.toLowerCase() : real;
}

/** A path that cannot be looked at clashes with nothing. Reading or writing it will say why. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
