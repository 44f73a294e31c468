/** The runtime as a graph of top-level declarations, of which a module needs only some. */
import { ts } from "ts-morph";
import { declaredBy, isType, parse, scopedNames } from "./syntax.js";

/** A top-level name of one file. Two files may each have their own `NONE`. */
export type Binding = Readonly<{ name: string; statements: readonly ts.Statement[] }>;

/** An identifier that declares or uses a binding or, if there is none, that uses a global. */
export type Mention = Readonly<{ node: ts.Identifier; binding: Binding | undefined }>;

export type RuntimeGraph = Readonly<{
  /** Each file comes after those whose values it imports, so that classes and constants exist. */
  files: readonly ts.SourceFile[];
  exports: ReadonlyMap<string, Binding>;
  /** The exports that are types, or classes of which only the type is exported. */
  types: ReadonlySet<string>;
  mentions: ReadonlyMap<ts.Statement, readonly Mention[]>;
  /** Every name that is bound or used, in any scope. */
  words: ReadonlySet<string>;
}>;

export function graphOf(sources: Readonly<Record<string, string>>): RuntimeGraph {
  const byPath = new Map(
    Object.entries(sources).map(([name, text]) => [`/${name}`, parse(text, `/${name}`)]),
  );
  const checker = checkerOf(byPath);
  const entry = byPath.get("/index.ts")!;
  const files = [...new Set([...loadOrder(entry, checker), ...byPath.values()])];
  const statements = files
    .flatMap((file) => file.statements)
    .filter((each) => !ts.isImportDeclaration(each) && !ts.isExportDeclaration(each));

  const bindings = new Map<ts.Node, Map<string, Binding>>(files.map((file) => [file, new Map()]));
  for (const statement of statements) {
    const own = bindings.get(statement.parent)!;
    const names = declaredBy(statement);
    if (names.length === 0) throw new Error(`cannot inline the statement ${statement.getText()}`);
    for (const name of names) {
      own.set(name, { name, statements: [...(own.get(name)?.statements ?? []), statement] });
    }
  }

  const bindingOf = (alias: ts.Symbol): Binding | undefined => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const scope = scopeOf(symbol.declarations?.[0]);
    return scope && bindings.get(scope)?.get(symbol.name);
  };
  const mentionAt = (node: ts.Identifier): Mention[] => {
    const symbol =
      ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
    // The program has no standard library, so a global has no declaration.
    if (!symbol?.declarations?.length) return [{ node, binding: undefined }];
    const binding = bindingOf(symbol);
    return binding ? [{ node, binding }] : [];
  };

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(entry)!);
  return {
    files,
    exports: new Map(exported.map((symbol) => [symbol.name, bindingOf(symbol)!])),
    types: new Set(exported.filter(isTypeOnly).map(({ name }) => name)),
    mentions: new Map(statements.map((each) => [each, scopedNames(each).flatMap(mentionAt)])),
    words: new Set(statements.flatMap(scopedNames).map(({ text }) => text)),
  };
}

/** The statements that declare the roots and all that these mention. */
export function reachable(graph: RuntimeGraph, roots: readonly Binding[]): Set<ts.Statement> {
  const found = new Set(roots.flatMap(({ statements }) => statements));
  for (const statement of found) {
    for (const { binding } of graph.mentions.get(statement)!) {
      for (const next of binding?.statements ?? []) found.add(next);
    }
  }
  return found;
}

function isTypeOnly({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some((each) => isType(each) || ts.isTypeOnlyImportOrExportDeclaration(each));
}

/** The node that holds a declaration's statement, which is the file for one at the top level. */
function scopeOf(declaration: ts.Node | undefined): ts.Node | undefined {
  if (declaration === undefined) return undefined;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return ts.isVariableDeclaration(root) ? root.parent.parent.parent : root.parent;
}

/** The order in which JavaScript evaluates the files. */
function loadOrder(entry: ts.SourceFile, checker: ts.TypeChecker): ts.SourceFile[] {
  const order: ts.SourceFile[] = [];
  const seen = new Set<ts.SourceFile>();
  const visit = (file: ts.SourceFile): void => {
    if (seen.has(file)) return;
    seen.add(file);
    for (const specifier of file.statements.flatMap(loadedBy)) {
      visit(checker.getSymbolAtLocation(specifier)!.valueDeclaration!.getSourceFile());
    }
    order.push(file);
  };
  visit(entry);
  return order;
}

function loadedBy(statement: ts.Statement): ts.Expression[] {
  if (ts.isImportDeclaration(statement)) {
    const isErased = statement.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
    return isErased ? [] : [statement.moduleSpecifier];
  }
  return ts.isExportDeclaration(statement) && !statement.isTypeOnly && statement.moduleSpecifier
    ? [statement.moduleSpecifier]
    : [];
}

/** A checker that only resolves names. */
function checkerOf(files: ReadonlyMap<string, ts.SourceFile>): ts.TypeChecker {
  const host: ts.CompilerHost = {
    getSourceFile: (path) => files.get(path),
    fileExists: (path) => files.has(path),
    readFile: (path) => files.get(path)?.text,
    writeFile: () => {},
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  const options = { noLib: true, types: [], module: ts.ModuleKind.Preserve };
  return ts.createProgram([...files.keys()], options, host).getTypeChecker();
}
