import { duplicateName } from "../diagnostics/catalogue.js";
import type { Report } from "../diagnostics/report.js";
import type { Name } from "../syntax/ast.js";

/** Reports each name that repeats an earlier one, as being already `what`. */
export function reportDuplicates(names: readonly Name[], what: string, report: Report): void {
  const seen = new Map<string, Name>();
  for (const name of names) {
    const first = seen.get(name.text);
    if (first === undefined) seen.set(name.text, name);
    else report.add(duplicateName(name, what, first.span));
  }
}
