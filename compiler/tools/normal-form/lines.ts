/** Breaks long defs and queries into lines. Only white space changes. */
import doc, { type builders } from "prettier/doc";

type Doc = builders.Doc;

const { align, fill, group, indent, join, line } = doc.builders;

const STYLE = { printWidth: 100, tabWidth: 2 };

/** Loosest first. A normal form has no `->`. */
const CONNECTIVES = [" <-> ", " | ", " & "];

/** A string, a parenthesis, a connective, or a quantifier up to its dot. */
const TOKEN =
  /("(?:[^"\\]|\\.)*"|[()]| (?:<->|\||&) |(?<![^ !(])exists(?:>=\d+|<\d+)? [^.()"]+\. )/;

export function breakLine(statement: string): string {
  const end = statement.indexOf(" := ");
  const tokens = statement.slice(end + " := ".length).split(TOKEN);
  const body = chain(tokens.filter((token) => token !== "").reverse(), 0);
  const whole = group([statement.slice(0, end), " :=", indent([line, body])]);
  return doc.printer.printDocToString(whole, STYLE).formatted;
}

/** Operands joined by the connective of this level. Takes its tokens off the end of the stack. */
function chain(stack: string[], level: number): Doc {
  const connective = CONNECTIVES[level];
  if (connective === undefined) return operand(stack);
  const parts = [chain(stack, level + 1)];
  while (stack.at(-1) === connective)
    parts.push([stack.pop()!.trimStart(), align(2, chain(stack, level + 1))]);
  return connective === " & " ? fill(join(line, parts)) : group(join(line, parts));
}

function operand(stack: string[]): Doc {
  const parts: Doc[] = [];
  while (stack.length > 0 && ![")", ...CONNECTIVES].includes(stack.at(-1)!)) {
    const token = stack.pop()!;
    if (token === "(") parts.push(token, align(1, chain(stack, 0)), stack.pop()!);
    else if (token.endsWith(". "))
      parts.push(group([token.trimEnd(), indent([line, chain(stack, 0)])]));
    else parts.push(token);
  }
  return parts;
}
