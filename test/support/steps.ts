/**
 * Runs modules, and the runtime under them, with their steps counted: each loop iteration, each
 * function call, and each item that a built-in touches.
 */
import { readFileSync } from "node:fs";
import { ts } from "ts-morph";
import { compile } from "../../compiler/index.js";
import { countSteps, meter } from "./meter.js";

/** The exports of a TypeScript module whose steps are counted. */
export function evaluateCounted(code: string, require?: (path: string) => unknown) {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    transformers: { after: [countSteps] },
  });
  const exports = {};
  new Function("exports", "require", "__meter", outputText)(exports, require, meter);
  return exports;
}

const loaded = new Map();

function loadCounted(url: URL) {
  if (!loaded.has(url.href)) {
    const require = (path) => loadCounted(new URL(path.replace(/\.js$/, ".ts"), url));
    loaded.set(url.href, evaluateCounted(readFileSync(url, "utf8"), require));
  }
  return loaded.get(url.href);
}

/** `fo2ts/runtime` as counted modules see it. */
export const countedRuntime = () => loadCounted(new URL("../../runtime/index.ts", import.meta.url));

export async function buildCounted(source: string) {
  const { code, warnings } = await compile(source, { prettier: false });
  const lapses = warnings.filter((warning) => warning.code === "no-guarantee");
  return { ...evaluateCounted(code, countedRuntime), lapses };
}

/** What `work` returns, and the steps that it took. */
export function measure<T>(work: () => T): { result: T; steps: number } {
  const before = meter.steps;
  const result = work();
  return { result, steps: meter.steps - before };
}

/** The most steps before the first answer, between two, or after the last, by either way to list. */
export function worstGap(index, limit = Infinity): number {
  let worst = 0;
  let last = meter.steps;
  const lap = () => {
    worst = Math.max(worst, meter.steps - last);
    last = meter.steps;
  };
  let seen = 0;
  index.forEach(() => (lap(), ++seen < limit));
  lap();
  const iterator = index[Symbol.iterator]();
  for (let taken = 0; taken < limit && !iterator.next().done; taken++) lap();
  lap();
  return worst;
}
