/** The forms in which a module is handed over: where its runtime is, and in which language. */
import { ts } from "ts-morph";
import { toCommonJs } from "./commonjs.js";
import { inferred, toDeclarations, toJavaScript } from "./javascript.js";
import type { Form, Packaged, PackageOptions } from "./options.js";
import { edited, parse, replace } from "./syntax.js";

/** `code` is what the emitter wrote. The runtime's text is loaded only if it is needed. */
export async function packageModule(code: string, options: PackageOptions): Promise<Packaged> {
  const { inlineRuntime, runtimeImport } = options;
  if (inlineRuntime) return inForm((await import("./inline.js")).inlineRuntime(code), options);
  return inForm(runtimeImport === undefined ? code : importing(runtimeImport, code), options);
}

export async function packageRuntime(form: Form): Promise<Packaged> {
  return inForm((await import("./inline.js")).wholeRuntime(), form, inferred);
}

function importing(specifier: string, code: string): string {
  const { moduleSpecifier } = parse(code).statements.find(ts.isImportDeclaration)!;
  return edited(code, [replace(moduleSpecifier, JSON.stringify(specifier))]);
}

function inForm(code: string, { language, module }: Form, declare?: typeof inferred): Packaged {
  if (language !== "js") return { code };
  const script = toJavaScript(code);
  return {
    code: module === "commonjs" ? toCommonJs(script) : script,
    declarations: toDeclarations(code, declare),
  };
}
