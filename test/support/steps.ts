/** Runs modules, and the runtime under them, with every loop iteration and function call counted. */
import { readFileSync } from "node:fs";
import { ts } from "ts-morph";
import { compile } from "../../compiler/index.js";

const meter = { steps: 0 };

const countSteps = (context) => (file) => {
  const { factory } = context;
  const tick = () =>
    factory.createPostfixIncrement(
      factory.createPropertyAccessExpression(factory.createIdentifier("__meter"), "steps"),
    );
  const counted = (body) =>
    ts.isBlock(body) || ts.isStatement(body)
      ? factory.createBlock([factory.createExpressionStatement(tick()), body])
      : factory.createParenthesizedExpression(factory.createComma(tick(), body));
  const visit = (node) => {
    const isLoop = ts.isIterationStatement(node, false);
    const isFunction = ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node);
    const body = isLoop ? node.statement : isFunction ? node.body : undefined;
    return ts.visitEachChild(
      node,
      (child) => (child === body ? counted(visit(child)) : visit(child)),
      context,
    );
  };
  return visit(file);
};

function evaluate(code, require) {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    transformers: { after: [countSteps] },
  });
  const exports = {};
  new Function("exports", "require", "__meter", outputText)(exports, require, meter);
  return exports;
}

const loaded = new Map();

function requireRuntime(path) {
  const file = path === "fo2ts/runtime" ? "index.ts" : path.replace(/\.js$/, ".ts");
  const url = new URL(`../../runtime/${file}`, import.meta.url);
  if (!loaded.has(url.href))
    loaded.set(url.href, evaluate(readFileSync(url, "utf8"), requireRuntime));
  return loaded.get(url.href);
}

export async function buildCounted(source: string) {
  const { code, warnings } = await compile(source, { prettier: false });
  const lapses = warnings.filter((warning) => warning.code === "no-guarantee");
  return { ...evaluate(code, requireRuntime), lapses };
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
