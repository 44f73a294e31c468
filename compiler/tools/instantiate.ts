import { ts } from "ts-morph";
import { evaluate, type QueryModule } from "./evaluate.js";

export type { QueryModule };

/** A generated module as CommonJS. */
export function toScript(code: string): string {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

/** Evaluates a generated module in this process, without a file. Works in a browser too. */
export function instantiate(code: string, library?: object): QueryModule {
  return evaluate(toScript(code), library);
}
