/**
 * Replaces a module's import of the runtime with the declarations that it reaches. On a clash it is
 * the runtime's name that gives way, so the query's part reads as it does without inlining.
 *
 *     runtime.Store<typeof schema>  =>  RuntimeStore<typeof schema> ... class RuntimeStore { ... }
 */
import { ts } from "ts-morph";
import { firstFree } from "../emit/scope.js";
import { heading } from "../emit/text.js";
import { graphOf, reachable } from "./runtime-graph.js";
import type { Binding, Mention, RuntimeGraph } from "./runtime-graph.js";
import { sources } from "./runtime-sources.js";
import { declaredBy, edited, headerEnd, parse, replace, scopedNames } from "./syntax.js";
import { startWithComments, type Edit } from "./syntax.js";

/** An app can no longer import these from `fo2ts/runtime`, so the module exports them. */
const ERRORS = ["DataError", "LimitError"];

const runtimeGraph = graphOf(sources);

/** `runtime.name`, as a value or as a type. */
type Use = Readonly<{ node: ts.Node; binding: Binding }>;

export function inlineRuntime(code: string, graph: RuntimeGraph = runtimeGraph): string {
  const module = parse(code);
  const { preamble, body, uses } = dissect(module, graph);
  const errors = ERRORS.map((name) => graph.exports.get(name)!);
  const kept = reachable(graph, [...errors, ...uses.map(({ binding }) => binding)]);
  const mentions = graph.files
    .flatMap((file) => file.statements.filter((each) => kept.has(each)))
    .flatMap((each) => graph.mentions.get(each)!);

  const words = new Set(body.flatMap(scopedNames).map(({ text }) => text));
  const names = chooseNames(mentions, words, graph.words);
  const topLevel = new Set(body.flatMap(declaredBy));
  // A sort called `Map` hides the global from the runtime too.
  const nameAt = ({ node, binding }: Mention): string =>
    binding ? names.get(binding)! : `${topLevel.has(node.text) ? "globalThis." : ""}${node.text}`;
  const print = (statement: ts.Statement): string =>
    printStatement(statement, graph.mentions.get(statement)!, nameAt);

  const query = edited(code, [
    ...preamble.map((statement) => replace(statement, "\n")),
    ...uses.map(({ node, binding }) => replace(node, names.get(binding)!)),
  ]);
  const parts = graph.files.flatMap((file) => {
    const statements = file.statements.filter((each) => kept.has(each)).map(print);
    const title = heading(`The runtime: ${file.fileName.slice(1, -".ts".length)}`).trim();
    const header = file.text.slice(0, headerEnd(file)).trim();
    return statements.length === 0 ? [] : [title, header, ...statements].filter(Boolean);
  });
  const exports = errors.map((error) => exportAs(error.name, names.get(error)!, topLevel));
  return `${[query.trimEnd(), ...parts, exports.join("\n")].join("\n\n")}\n`;
}

/** The preamble is the import and the check of its interface, which an inlined runtime passes. */
function dissect(
  module: ts.SourceFile,
  graph: RuntimeGraph,
): Readonly<{ preamble: ts.Statement[]; body: ts.Statement[]; uses: Use[] }> {
  const declaration = module.statements.find(ts.isImportDeclaration)!;
  const namespace = (declaration.importClause!.namedBindings as ts.NamespaceImport).name.text;
  const isPreamble = (statement: ts.Statement): boolean =>
    statement === declaration || statement.getText().startsWith(`${namespace}.requireInterface(`);
  const body = module.statements.filter((each) => !isPreamble(each));
  const uses = body.flatMap(scopedNames).flatMap(({ text, parent: node }): Use[] => {
    if (text !== namespace) return [];
    const member = ts.isPropertyAccessExpression(node)
      ? node.name
      : (node as ts.QualifiedName).right;
    return [{ node, binding: graph.exports.get(member.text)! }];
  });
  return { preamble: module.statements.filter(isPreamble), body, uses };
}

/** A new name is one that no scope on either side has, so nothing can capture it. */
function chooseNames(
  mentions: readonly Mention[],
  moduleWords: ReadonlySet<string>,
  runtimeWords: ReadonlySet<string>,
): Map<Binding, string> {
  const taken = new Set(moduleWords);
  for (const { node, binding } of mentions) {
    // A global keeps its name. A file that imports `a as b` may have an `a` of its own.
    if (binding?.name !== node.text) taken.add(binding?.name ?? node.text);
  }
  const names = new Map<Binding, string>();
  for (const { binding } of mentions) {
    if (binding === undefined || names.has(binding)) continue;
    const name = taken.has(binding.name)
      ? firstFree(prefixed(binding.name), (each) => taken.has(each) || runtimeWords.has(each))
      : binding.name;
    taken.add(name);
    names.set(binding, name);
  }
  return names;
}

/** `RUNTIME_NONE`, `RuntimeStore` or `runtimeSum`. */
function prefixed(name: string): string {
  if (name === name.toUpperCase()) return `RUNTIME_${name}`;
  const capitalised = name.replace(/^./, (first) => first.toUpperCase());
  return `${name === capitalised ? "Runtime" : "runtime"}${capitalised}`;
}

function printStatement(
  statement: ts.Statement,
  mentions: readonly Mention[],
  nameAt: (mention: Mention) => string,
): string {
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
  const edits: Edit[] = modifiers
    .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
    .map((keyword) => ({ start: keyword.getStart(), end: keyword.end + 1, text: "" }));
  for (const mention of mentions) {
    const { node } = mention;
    const name = nameAt(mention);
    if (name === node.text) continue;
    edits.push(replace(node, isShorthand(node) ? `${node.text}: ${name}` : name));
  }
  return edited(statement.getSourceFile().text, edits, startWithComments(statement), statement.end);
}

/** Whether the name is a key as well, as in `{ name }`. */
function isShorthand(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === name;
  if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent)) return false;
  return parent.name === name && !parent.propertyName && !parent.dotDotDotToken;
}

function exportAs(name: string, local: string, topLevel: ReadonlySet<string>): string {
  // A sort of this name has the type, which leaves the value.
  if (topLevel.has(name)) return `export const ${name}: typeof ${local} = ${local};`;
  return `export { ${local === name ? name : `${local} as ${name}`} };`;
}
