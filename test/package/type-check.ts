/** The type checker of an app that has turned every check on. */
import { relative } from "node:path";
import ts from "typescript";
import type { App } from "./app.js";

export const resolutions = ["nodenext", "bundler"] as const;

const strictest: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  types: [],
  skipDefaultLibCheck: true,
  allowArbitraryExtensions: true,
  strict: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
};

const libraries = new Map<string, ts.SourceFile | undefined>();

/** Parses the standard library once for all programs. */
function hostFor(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    getSourceFile(path, ...rest) {
      if (!path.startsWith(host.getDefaultLibLocation!())) return host.getSourceFile(path, ...rest);
      if (!libraries.has(path)) libraries.set(path, host.getSourceFile(path, ...rest));
      return libraries.get(path);
    },
  };
}

/** The errors, and each `any` that the files spell out or that a variable of theirs has. */
export function typeFaults(
  app: App,
  names: readonly string[],
  resolution: (typeof resolutions)[number] = "nodenext",
): string[] {
  const paths = names.map((name) => app.path(name));
  const options = {
    ...strictest,
    ...(resolution === "nodenext"
      ? { module: ts.ModuleKind.NodeNext }
      : { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }),
  };
  const program = ts.createProgram(paths, options, hostFor(options));
  const faults: string[] = [];
  const report = (message: string, file?: ts.SourceFile, at = 0): void => {
    if (file === undefined) return void faults.push(message);
    const { line } = file.getLineAndCharacterOfPosition(at);
    const text = file.text.split("\n")[line]!.trim();
    faults.push(`${relative(app.folder, file.fileName)}:${line + 1}: ${message} in: ${text}`);
  };
  for (const { messageText, file, start } of ts.getPreEmitDiagnostics(program)) {
    report(ts.flattenDiagnosticMessageText(messageText, " "), file, start);
  }

  const checker = program.getTypeChecker();
  const isAny = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.AnyKeyword ||
    ((ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)) &&
      checker.getTypeAtLocation(node.name) === checker.getAnyType() &&
      ts.isIdentifier(node.name));
  const visit = (node: ts.Node): void => {
    if (isAny(node)) report("any", node.getSourceFile(), node.getStart());
    ts.forEachChild(node, visit);
  };
  for (const file of paths.map((path) => program.getSourceFile(path)!)) {
    visit(file);
    const silencer = /^\s*(\/\/+|\/?\*+)\s*@ts-(nocheck|ignore)/m.exec(file.text);
    if (silencer) report("the checker is silenced", file, silencer.index);
  }
  return faults;
}
