import { tooDeep, tooManyAtoms, tooWide } from "../diagnostics/catalogue.js";
import type { Span } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import type { Report } from "../diagnostics/report.js";
import type { Formula } from "../syntax/ast.js";
import { bindersOf, children } from "../syntax/walk.js";
import type { Program, Rule } from "./arrange.js";

type Size = Readonly<{ depth: number; atoms: number }>;

/**
 * Stops at the first limit passed, so that later passes may recurse and expand defs freely.
 * A def is measured once and its size reused, so defs that double in size take linear time.
 */
export function enforceLimits(program: Program, report: Report): void {
  const definitions = new Map<string, Readonly<{ rule: Rule; size: Size }>>();
  const uncalled = new Map<Rule, Size>();

  function checkWidth(span: Span, what: string, width: number): void {
    if (width > limits.arity) report.fail(tooWide(span, what, width));
  }

  function measure(formula: Formula, above: number): Size {
    const parts = children(formula);
    let depth = above + (parts.length === 0 ? 0 : Math.max(1, bindersOf(formula).length));
    let atoms = parts.length === 0 ? 1 : 0;
    if (formula.kind === "atom") {
      checkWidth(formula.name.span, "arguments", formula.args.length);
      const callee = definitions.get(formula.name.text);
      if (callee !== undefined) {
        uncalled.delete(callee.rule);
        depth += 1 + callee.size.depth;
        atoms = callee.size.atoms;
      }
    }
    if (depth > limits.depth) report.fail(tooDeep(formula.span));

    const level = depth;
    for (const part of parts) {
      const size = measure(part, level);
      depth = Math.max(depth, size.depth);
      atoms += size.atoms;
      if (atoms > limits.atoms) report.fail(tooManyAtoms(part.span));
    }
    return { depth, atoms };
  }

  for (const { name, columns } of program.relations)
    checkWidth(name.span, "columns", columns.length);
  for (const rule of program.rules) {
    if (rule.name && rule.head) checkWidth(rule.name.span, "head variables", rule.head.length);
    const size = measure(rule.body, 0);
    uncalled.set(rule, size);
    if (rule.kind === "def") definitions.set(rule.name.text, { rule, size });
  }

  // A def that nothing calls is still checked, so it counts beside the query.
  let atoms = 0;
  for (const [rule, size] of uncalled) {
    atoms += size.atoms;
    if (atoms > limits.atoms) report.fail(tooManyAtoms(rule.body.span));
  }
}
