/**
 * Infers sorts by unification, one rule at a time. A parameter that its def leaves open is open
 * afresh at each call, so `def Differ(a, b) := a != b` serves every sort, as its expansion would.
 */
import * as catalogue from "../diagnostics/catalogue.js";
import type { Span } from "../diagnostics/diagnostic.js";
import type { Report } from "../diagnostics/report.js";
import type * as ast from "../syntax/ast.js";
import { bindersOf, subformulas } from "../syntax/walk.js";
import type { Program } from "./arrange.js";
import { hasType } from "./literals.js";
import type { InputRelation, Sort } from "./query.js";
import type { Callee, RelationTable } from "./relations.js";
import type { Scopes } from "./scopes.js";
import type { SortTable } from "./sorts.js";

export type Names = Readonly<{ sorts: SortTable; relations: RelationTable; scopes: Scopes }>;

/** A sort, the place that decided it, and the relation if it was a column's. */
type Known = Readonly<{ sort: Sort; because: Span; relation?: InputRelation | undefined }>;

/** A set of terms that must have one sort. */
export type SortClass = Readonly<{
  known?: Known | undefined;
  /** An end of `dist` may have any sort; where nothing decides, these are the likely ones. */
  likely?: Readonly<{ sorts: readonly Sort[]; term: ast.Term }> | undefined;
}>;

/** Two terms must have one sort exactly if they get the same object. */
export type Inference = (node: ast.Term | ast.Binder) => SortClass;

/** A node of the union-find forest. */
type Slot = { -readonly [Key in keyof SortClass]: SortClass[Key] } & { parent?: Slot };

export function inferSorts(program: Program, names: Names, report: Report): Inference {
  const { sorts, relations, scopes } = names;
  const slots = new Map<ast.Term | ast.Binder, Slot>();
  const columnSorts = new Map<readonly InputRelation[], readonly Sort[]>();

  function slotOf(node: ast.Term | ast.Binder): Slot {
    const owner = "kind" in node ? (scopes.binders.get(node) ?? node) : node;
    if (!slots.has(owner)) slots.set(owner, {});
    return find(slots.get(owner)!);
  }

  function annotate(binder: ast.Binder): void {
    if (binder.sort)
      slotOf(binder).known = { sort: sorts.lookUp(binder.sort), because: binder.sort.span };
  }

  /** What the callee asks of each argument. */
  function parametersOf(callee: Callee, { args }: ast.Atom): Slot[] {
    if (callee.kind === "relation") {
      const { relation } = callee;
      return relation.columns.map(({ sort }, i) => ({
        known: { sort, because: args[i]!.span, relation },
      }));
    }
    const fresh = new Map<Slot, Slot>();
    return callee.definition.head.map(slotOf).map((slot, i) => {
      if (slot.known) return { known: { ...slot.known, because: args[i]!.span } };
      if (!fresh.has(slot)) fresh.set(slot, { likely: slot.likely });
      return fresh.get(slot)!;
    });
  }

  /** An undeclared relation on either side is the likely cause. */
  function conflictHelp(conflict: readonly Known[]): string {
    const undeclared = conflict.find(({ relation }) => relation?.declared === false)?.relation;
    if (undeclared === undefined) {
      return "sorts share no elements; check the order of the arguments, and the variables' names";
    }
    const name = catalogue.quote(undeclared.name);
    const near = relations.resembles.get(undeclared);
    return near === undefined
      ? `${name} is not declared, so its columns have sort \`Element\`; declare it with \`relation\``
      : `did you mean ${catalogue.quote(near)} for ${name}?`;
  }

  function constrainAtom(atom: ast.Atom, callee: Callee): void {
    parametersOf(callee, atom).forEach((parameter, i) => {
      const term = atom.args[i]!;
      const conflict = unify(slotOf(term), find(parameter));
      if (conflict === undefined) return;
      const [found, wanted] = conflict;
      report.add(
        catalogue.argumentConflict(term.span, describe(term, found), {
          callee: atom.name.text,
          position: i + 1,
          sort: wanted.sort.name,
          help: conflictHelp(conflict),
        }),
      );
    });
  }

  function constrainDistance(distance: ast.Distance): void {
    const followed = relations.followed.get(distance)!;
    if (!columnSorts.has(followed)) {
      const each = followed.flatMap(({ columns }) => columns.map(({ sort }) => sort));
      columnSorts.set(followed, [...new Set(each)]);
    }
    const all = columnSorts.get(followed)!;
    for (const term of [distance.from, distance.to]) {
      const fitting =
        term.kind === "variable" ? all : all.filter((sort) => hasType(term, sort.type));
      slotOf(term).likely ??= { sorts: fitting.length > 0 ? fitting : all, term };
    }
  }

  for (const rule of program.rules) {
    rule.head?.forEach(annotate);
    for (const formula of subformulas(rule.body)) {
      bindersOf(formula).forEach(annotate);
      if (formula.kind === "atom") {
        const callee = relations.callees.get(formula);
        if (callee !== undefined) constrainAtom(formula, callee);
      } else if (formula.kind === "distance") {
        constrainDistance(formula);
      } else if (formula.kind === "compare") {
        const { left, right, span } = formula;
        const conflict = unify(slotOf(left), slotOf(right));
        if (conflict === undefined) continue;
        report.add(
          catalogue.comparisonConflict(
            span,
            describe(left, conflict[0]),
            describe(right, conflict[1]),
            conflictHelp(conflict),
          ),
        );
      }
    }
  }
  return slotOf;
}

function describe({ text }: ast.Term, { sort, because }: Known): catalogue.Sorted {
  return { text, sort: sort.name, because };
}

function find(slot: Slot): Slot {
  while (slot.parent !== undefined) {
    slot.parent = slot.parent.parent ?? slot.parent;
    slot = slot.parent;
  }
  return slot;
}

/** Merges two roots, or returns their two sorts if they differ. */
function unify(a: Slot, b: Slot): readonly [Known, Known] | undefined {
  if (a.known && b.known && a.known.sort !== b.known.sort) return [a.known, b.known];
  if (a !== b) {
    b.parent = a;
    a.known ??= b.known;
    a.likely ??= b.likely;
  }
  return undefined;
}
