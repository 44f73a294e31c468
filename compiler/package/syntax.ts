/** Reading TypeScript, and editing its text so that comments and layout survive. */
import { ts } from "ts-morph";

export type Edit = Readonly<{ start: number; end: number; text: string }>;

export function parse(text: string, fileName: string = "query.ts"): ts.SourceFile {
  return ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
}

/** The node and all inside it, in source order. */
export function nodesOf(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

/** The identifiers that bind or use a name of some scope. Those of members and labels do neither. */
export function scopedNames(root: ts.Node): ts.Identifier[] {
  return nodesOf(root)
    .filter(ts.isIdentifier)
    .filter((name) => !isMemberName(name));
}

function isMemberName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return parent.right === name;
  if (ts.isBindingElement(parent)) return parent.propertyName === name;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent)) return true;
  const hasMemberName =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isNamedTupleMember(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent);
  return hasMemberName && parent.name === name;
}

/** The names that a top-level statement declares, imports aside. */
export function declaredBy(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundBy(name));
  }
  const isNamed =
    ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) || isType(statement);
  return isNamed && statement.name ? [statement.name.text] : [];
}

function boundBy(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((each) => (ts.isBindingElement(each) ? boundBy(each.name) : []));
}

export function isType(node: ts.Node): node is ts.TypeAliasDeclaration | ts.InterfaceDeclaration {
  return ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
}

/** Where a node starts, with the comments above it that no blank line sets apart. */
export function startWithComments(node: ts.Node): number {
  const { text } = node.getSourceFile();
  let start = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).reverse()) {
    if (/\n\s*\n/.test(text.slice(comment.end, start))) break;
    start = comment.pos;
  }
  return start;
}

/** The end of the comments that open a file and do not belong to its first declaration. */
export function headerEnd(file: ts.SourceFile): number {
  const first = file.statements[0]!;
  return ts.isImportDeclaration(first) ? first.getStart() : startWithComments(first);
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** The edit that takes `export` off a declaration, if it has one. */
export function removeExport(statement: ts.Statement): Edit[] {
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
  return modifiers
    .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
    .map((keyword) => ({ start: keyword.getStart(), end: keyword.end + 1, text: "" }));
}

/** The text from `start` to `end`, after edits that lie within it and do not overlap. */
export function edited(
  text: string,
  edits: readonly Edit[],
  start: number = 0,
  end: number = text.length,
): string {
  let result = "";
  let done = start;
  for (const edit of [...edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done, end);
}
