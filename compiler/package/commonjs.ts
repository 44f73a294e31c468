/**
 * Respells a JavaScript module as CommonJS. It edits the text, so that comments and layout survive
 * and calls within the module stay direct.
 *
 *     export function count() {}  =>  function count() {} ... module.exports = { count };
 */
import { ts } from "ts-morph";
import { declaredBy, edited, headerEnd, parse, removeExport, replace } from "./syntax.js";
import type { Edit } from "./syntax.js";

export function toCommonJs(code: string): string {
  const file = parse(code);
  const start = headerEnd(file);
  const edits: Edit[] = [{ start, end: start, text: '"use strict";\n\n' }];
  const exported: string[] = [];
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      const { name } = statement.importClause!.namedBindings as ts.NamespaceImport;
      const specifier = statement.moduleSpecifier.getText();
      edits.push(replace(statement, `const ${name.text} = require(${specifier});`));
    } else if (ts.isExportDeclaration(statement)) {
      for (const { name, propertyName } of (statement.exportClause as ts.NamedExports).elements) {
        exported.push(propertyName ? `${name.text}: ${propertyName.text}` : name.text);
      }
      edits.push(replace(statement, ""));
    } else {
      const removal = removeExport(statement);
      if (removal.length > 0) exported.push(...declaredBy(statement));
      edits.push(...removal);
    }
  }
  // Node finds the named exports in an object of this shape, so `import` works too.
  return `${edited(code, edits).trimEnd()}\n\nmodule.exports = { ${exported.join(", ")} };\n`;
}
