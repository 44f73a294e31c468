/** Makes a generated module report its steps. Only calls are added, so it takes the same ones. */
import { ts } from "ts-morph";

/** No name in a query can start with `$`. */
const HOOKS = "$hooks";

/** The runtime that is handed to an instrumented module exports these as `hooks`. */
export interface Hooks {
  /** An iteration of any loop. */
  tick(): void;
  /** A loop of the enumeration, `depth` others deep, has given its variable this id. */
  bind(depth: number, id: number): void;
}

export function instrument(code: string): string {
  const file = ts.createSourceFile("query.ts", code, ts.ScriptTarget.Latest, true);
  const insertions: [position: number, text: string][] = [];

  /** `depth` is undefined outside the generators that list answers. */
  function visit(node: ts.Node, depth: number | undefined): void {
    if (ts.isMethodDeclaration(node) && node.asteriskToken) depth = 0;
    if (!ts.isIterationStatement(node, false))
      return ts.forEachChild(node, (child) => visit(child, depth));
    const body = node.statement;
    const variable = boundBy(node);
    insertions.push([body.getStart(), `{ ${HOOKS}.tick(); `]);
    if (variable && depth !== undefined) {
      insertions.push([
        variable.end,
        ` ${HOOKS}.bind(${depth++}, ${variable.declarationList.declarations[0]!.name.getText()});`,
      ]);
    }
    visit(body, depth);
    insertions.push([body.end, " }"]);
  }
  visit(file, undefined);

  const pieces = insertions.map(
    ([position, text], at) => code.slice(insertions[at - 1]?.[0] ?? 0, position) + text,
  );
  const rest = code.slice(insertions.at(-1)?.[0] ?? 0);
  return `import { hooks as ${HOOKS} } from "fo2ts/runtime";\n${pieces.join("")}${rest}`;
}

/** The loop of a variable declares it first. */
function boundBy(loop: ts.IterationStatement): ts.VariableStatement | undefined {
  const first =
    ts.isForStatement(loop) && ts.isBlock(loop.statement)
      ? loop.statement.statements[0]
      : undefined;
  return first && ts.isVariableStatement(first) ? first : undefined;
}
