/** Splits a TypeScript module into JavaScript and its declarations, for apps with no such step. */
import { Project, ts } from "ts-morph";
import { edited, headerEnd, isType, nodesOf, parse, startWithComments } from "./syntax.js";

const compilerOptions: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
  // As in tsconfig.json: fields that start as `undefined` would slow the runtime's inner loops.
  useDefineForClassFields: false,
};

/**
 * TypeScript keeps comments and drops blank lines, so these pass through as this comment. No text of
 * the user's is like it, since control characters are escaped.
 */
const BLANK = "//\u001f";

export function toJavaScript(code: string): string {
  // TypeScript would take a heading, or the module's header, away with the type that follows it.
  const types = parse(code).statements.filter(isType);
  const values = edited(
    code,
    types.map((type) => ({ start: startWithComments(type), end: type.end, text: "" })),
  );
  const { outputText } = ts.transpileModule(markBlankLines(values), { compilerOptions });
  return outputText.replace(new RegExp(`(^ *${BLANK}\n)+`, "gm"), "\n");
}

/** The emitter annotates all that a module exports, so no standard library need be loaded. */
const annotated = (code: string): string =>
  ts.transpileDeclaration(code, { compilerOptions }).outputText;

/** The runtime leaves some types of members to inference. */
export function inferred(code: string): string {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      ...compilerOptions,
      lib: ["lib.es2023.d.ts"],
      strict: true,
      declaration: true,
      noCheck: true,
    },
  });
  const output = project
    .createSourceFile("runtime.ts", code)
    .getEmitOutput({ emitOnlyDtsFiles: true });
  return output.getOutputFiles()[0]!.getText();
}

export function toDeclarations(
  code: string,
  declare: (code: string) => string = annotated,
): string {
  // The header is left out and put back, since TypeScript keeps only some kinds of comment.
  const start = headerEnd(parse(code));
  const outputText = declare(code.slice(start));
  const statements = parse(outputText).statements.map((each) =>
    outputText.slice(startWithComments(each), each.end),
  );
  return `${[code.slice(0, start).trimEnd(), ...statements].join("\n\n")}\n`;
}

function markBlankLines(code: string): string {
  const edits = nodesOf(parse(code))
    .filter((node) => ts.isStatement(node) || ts.isClassElement(node))
    .filter((node) => /\n *\n/.test(code.slice(node.pos, node.getStart())))
    .map((node) => {
      const gap = code.slice(node.pos, node.getStart());
      const text = gap.replace(/\n *(?=\n)/g, `\n${BLANK}`);
      return { start: node.pos, end: node.getStart(), text };
    });
  return edited(code, edits);
}
