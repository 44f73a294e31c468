/**
 * A step of the build: `fo2ts/runtime` for CommonJS, such that an app that loads it both ways still
 * has one of each class. The conditions in package.json choose among three files:
 *
 *     a bundler, by `import` or `require`   runtime/index.js
 *     Node or Jest, by `require`            commonjs/index.js
 *     Node or Jest, by `import`             commonjs/index.mjs, which passes on the exports of that
 *
 * Node could `require` the ES module, but throws if an `import()` of it is under way just then.
 */
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const dist = fileURLToPath(new URL("../dist", import.meta.url));
const folder = join(dist, "commonjs");
const entry = join(folder, "index.js");

const isIn = (name: string, path: string): boolean => path.startsWith(join(dist, name, sep));

/** The runtime's declarations, each with its place in the CommonJS folder. */
const declarationsOf = (outputs: readonly string[]): [from: string, to: string][] =>
  outputs
    .filter((path) => isIn("runtime", path) && path.endsWith(".d.ts"))
    .map((path) => [path, join(folder, relative(join(dist, "runtime"), path))]);

/** The files of this step that last from one build to the next. `outputs` are TypeScript's. */
export function lastingFiles(outputs: readonly string[]): string[] {
  return [entry, ...declarationsOf(outputs).map(([, to]) => to)];
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/**
 * Types are single too, or TypeScript would hold two classes with private members apart. They live
 * in the CommonJS folder, since an ES module may import from there and not the other way round.
 * Returns false if one that an earlier build moved has been lost.
 */
export function moveDeclarations(outputs: readonly string[]): boolean {
  for (const [from, to] of declarationsOf(outputs)) {
    const path = relative(dirname(from), to)
      .replaceAll(sep, "/")
      .replace(/\.d\.ts$/, ".js");
    const [text, forward] = [readFileSync(from, "utf8"), `export * from "${path}";\n`];
    if (text === forward) continue;
    write(to, text);
    write(from, forward);
  }
  return declarationsOf(outputs).every(([, to]) => existsSync(to));
}

export async function writeCommonJs(outputs: readonly string[]): Promise<void> {
  // This takes seconds, so it is done only after TypeScript has had something to do.
  const record = outputs.find((path) => path.endsWith(".tsbuildinfo"))!;
  if (!existsSync(entry) || statSync(entry).mtimeMs < statSync(record).mtimeMs) {
    const { compileRuntime } = await import("../compiler/compile.js");
    const form = { language: "js", module: "commonjs", prettier: false } as const;
    write(entry, (await compileRuntime(form)).code);
  }
  const names = Object.keys(await import("../runtime/index.js")).join(", ");
  const wrapper = `import runtime from "./index.js";\n\nexport const { ${names} } = runtime;\n`;
  write(join(folder, "index.mjs"), wrapper);
  write(join(folder, "package.json"), '{ "type": "commonjs" }\n');
}

/** What `fo2ts/load` and the compiler make or throw must be of the app's own classes. */
export function importRuntimeByName(outputs: readonly string[]): void {
  for (const path of outputs.filter((each) => isIn("compiler", each) && each.endsWith(".js"))) {
    const text = readFileSync(path, "utf8");
    const named = text.replace(/"(\.\.\/)+runtime\/index\.js"/g, '"fo2ts/runtime"');
    if (named !== text) write(path, named);
  }
}
