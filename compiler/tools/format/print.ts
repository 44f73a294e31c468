/**
 * Lays a file out. The tree says where lines may break, and the text comes from the tokens, so
 * spellings, parentheses and semicolons stay the author's.
 *
 *     query unseen(user, film) :=
 *       !Saw(user, film)
 *       & forall other. Follows(user, other) -> !Saw(other, film)
 */
import doc from "prettier/doc";
import type { ast } from "../../facade.js";
import { Cursor, type Doc } from "./cursor.js";

const { align, group, hardline, indent, line, softline } = doc.builders;

type Chain = Extract<ast.Formula, { kind: ast.Connective }>;
type Quantified = Extract<ast.Formula, { body: unknown }>;

/** The source has LF line ends. */
export function printFile(source: string, statements: readonly ast.Statement[]): Doc {
  const cursor = new Cursor(source);
  const parts: Doc[] = [semicolons(cursor)];
  for (const each of statements) {
    const isIgnored = /^\/[/*]\s*prettier-ignore\b/.test(cursor.comments().at(-1)?.text ?? "");
    parts.push(cursor.statementGap());
    parts.push(isIgnored ? cursor.verbatim(each.span.end) : statement(cursor, each));
    parts.push(semicolons(cursor));
  }
  return source.trim() === "" ? "" : [parts, cursor.statementGap(), hardline];
}

function semicolons(cursor: Cursor): Doc {
  const parts: Doc[] = [];
  while (cursor.next?.text === ";")
    parts.push(cursor.last ? cursor.gap("") : cursor.statementGap(), cursor.token());
  return parts;
}

// Each of these starts at a token, with the gap before it already printed.

function statement(cursor: Cursor, node: ast.Statement): Doc {
  if (!("body" in node)) return words(cursor, node.span.end);
  if (node.headEnd === undefined) return formula(cursor, node.body);
  const head = [words(cursor, node.headEnd + 1), cursor.gap(" "), cursor.token()];
  return [head, group(indent([cursor.gap(line), formula(cursor, node.body)]))];
}

function formula(cursor: Cursor, node: ast.Formula): Doc {
  // A formula's span leaves out the parentheses around it.
  if (cursor.isBefore(node.span.start)) return enclosed(cursor, () => formula(cursor, node));
  switch (node.kind) {
    case "truth":
    case "atom":
    case "compare":
    case "distance":
      return words(cursor, node.span.end);
    case "not": {
      const not = cursor.token();
      return [not, cursor.gap(isWord(not) ? " " : ""), formula(cursor, node.operand)];
    }
    case "and":
    case "or":
    case "implies":
    case "iff":
      return chain(cursor, node);
    case "exists":
    case "forall":
    case "counting":
      return quantified(cursor, node);
  }
}

/** On one line, or else each operand on its own, after its connective. */
function chain(cursor: Cursor, node: Chain): Doc {
  const [first, ...rest] = operandsOf(node) as [ast.Formula, ...ast.Formula[]];
  const isTighter = isChain(first) && !cursor.isBefore(first.span.start);
  const parts = [isTighter ? align(2, formula(cursor, first)) : formula(cursor, first)];
  for (let at = 0; at < rest.length; at++) {
    // A comment after a connective is about the operand before it, so the three stay on one line.
    const isAnnotated = cursor.isNextAnnotated();
    parts.push(cursor.gap(isAnnotated ? " " : line));
    const connective = cursor.token();
    parts.push(connective, cursor.gap(" "));
    let operand = rest[at]!;
    // Arrows nest to the right, and are laid out flat.
    if ("left" in node && operand.kind === node.kind && !cursor.isBefore(operand.span.start)) {
      rest.push(operand.right);
      operand = operand.left;
    }
    parts.push(align(isAnnotated ? 0 : connective.length + 1, formula(cursor, operand)));
  }
  return group(parts);
}

const isChain = ({ kind }: ast.Formula): boolean => ["and", "or", "implies", "iff"].includes(kind);

const operandsOf = (node: Chain): readonly ast.Formula[] =>
  "operands" in node ? node.operands : [node.left, node.right];

function quantified(cursor: Cursor, node: Quantified): Doc {
  const isEnclosed = cursor.next!.text === "(";
  const head = isEnclosed
    ? [cursor.token(), cursor.gap(""), prefix(cursor, node), cursor.gap(""), cursor.token()]
    : prefix(cursor, node);
  if (cursor.next!.text !== ".") {
    const space = isEnclosed && cursor.next!.text === "(" ? "" : " ";
    return [head, cursor.gap(space), formula(cursor, node.body)];
  }
  const dot = [cursor.gap(""), cursor.token()];
  return [head, dot, group(indent([cursor.gap(line), formula(cursor, node.body)]))];
}

/** `exists x, y`, `∃x`, `∃!x` or `exists>=3 x`. */
function prefix(cursor: Cursor, node: Quantified): Doc {
  const binders = node.kind === "counting" ? [node.binder] : node.binders;
  const quantifier = cursor.token();
  const count: Doc[] = [];
  while (cursor.isBefore(binders[0]!.name.span.start)) count.push(cursor.gap(""), cursor.token());
  const space = isWord(quantifier) || /\d$/.test(cursor.last!.text) ? " " : "";
  const { name, sort = name } = binders.at(-1)!;
  return [quantifier, count, cursor.gap(space), words(cursor, sort.span.end)];
}

/** The tokens before an offset. They break only at a list in parentheses, which gets a line for each item. */
function words(cursor: Cursor, end: number): Doc {
  const parts: Doc[] = [cursor.token()];
  while (cursor.isBefore(end)) {
    parts.push(cursor.gap(spaceAt(cursor)));
    parts.push(cursor.next!.text === "(" ? enclosed(cursor, () => items(cursor)) : cursor.token());
  }
  return parts;
}

function items(cursor: Cursor): Doc {
  const parts: Doc[] = [cursor.token()];
  while (cursor.next!.text !== ")")
    parts.push(cursor.gap(cursor.last!.text === "," ? line : spaceAt(cursor)), cursor.token());
  return parts;
}

function enclosed(cursor: Cursor, inside: () => Doc): Doc {
  const open = cursor.token();
  if (cursor.next!.text === ")") return [open, cursor.gap(""), cursor.token()];
  const content = indent([cursor.gap(softline), inside()]);
  return group([open, content, cursor.gap(softline), cursor.token()]);
}

const spaceAt = ({ last, next }: Cursor): string =>
  last!.text === "[" || /^[([\],:?]$/.test(next!.text) ? "" : " ";

const isWord = (text: string): boolean => /^[a-z]/i.test(text);
