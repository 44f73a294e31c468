/** Writes one top-level function. Whatever its body reads is fetched once, at its top. */
import type { Constant, Relation, Sort } from "../decompose/formula.js";
import { capitalize, wordFor } from "../decompose/names.js";
import type { Local, Routine, TableId, View } from "../plan/ir.js";
import { nameOfRoutine } from "../plan/names.js";
import { baseOf, isColor, isProjection, isTrie, tableId, viewId } from "../plan/views.js";
import type { Module } from "./module.js";
import { lowerFirst, type Scope } from "./scope.js";
import { literal } from "./text.js";

export class Writer {
  readonly module: Module;
  readonly scope: Scope;
  /** The routines that are called, by identifier. They become inner functions. */
  readonly routines = new Map<string, Routine>();
  usesStore = false;
  private readonly locals = new Map<object | string, string>();
  private readonly sorts: string[] = [];
  private readonly others: string[] = [];

  constructor(module: Module) {
    this.module = module;
    this.scope = module.scope.child();
  }

  get constants(): string[] {
    return [...this.sorts, ...this.others];
  }

  get store(): string {
    this.usesStore = true;
    return this.module.store;
  }

  /** A constant at the top of the function. `value` may declare others, which then come first. */
  local(
    key: object | string,
    claim: string | (() => string),
    value: () => string,
    into = this.others,
  ): string {
    if (!this.locals.has(key)) {
      const text = value();
      this.locals.set(key, typeof claim === "string" ? this.scope.claim(claim) : claim());
      into.push(`const ${this.locals.get(key)} = ${text};`);
    }
    return this.locals.get(key)!;
  }

  routine(routine: Routine): string {
    if (!this.locals.has(routine.id)) {
      this.locals.set(routine.id, this.scope.claim(nameOfRoutine(routine)));
      this.routines.set(this.locals.get(routine.id)!, routine);
    }
    return this.locals.get(routine.id)!;
  }

  sort(sort: Sort): string {
    const claim = (): string => this.scope.claimUser(sort.name, `${sort.name}Sort`);
    return this.local(sort, claim, () => `${this.store}.sort(${literal(sort.name)})`, this.sorts);
  }

  constant(constant: Constant): string {
    const word = wordFor(constant);
    const name = /^\d/.test(word) ? `id${word}` : `${lowerFirst(word)}Id`;
    return this.local(
      constant,
      name,
      () => `${this.sort(constant.sort)}.id(${literal(constant.value)})`,
    );
  }

  marks(marks: Local, sort: Sort): string {
    return this.local(
      marks,
      marks.name,
      () => `new ${this.module.runtime}.Marks(${this.sort(sort)}.span)`,
    );
  }

  /** The marks of a row of this view. A later call, from inside their step, needs no view. */
  rowMarks(marks: Local, view?: View): string {
    return this.local(
      marks,
      marks.name,
      () => `new ${this.module.runtime}.RowMarks(${this.view(view!)})`,
    );
  }

  /** An expression that builds a table, unless that has been done. */
  fetch(table: TableId | Relation): string {
    if (typeof table === "string") return `${this.store}.table(${this.module.builderOf(table)})`;
    const relation = `.relation(${literal(this.module.nameOf(table))})`;
    if (table.kind === "input") return this.store + relation;
    return this.fetch(tableId(table)) + (table.kind === "blocker" ? relation : "");
  }

  table(id: TableId, readied = ""): string {
    return this.local(id + readied, this.module.nameOf(id), () => this.fetch(id) + readied);
  }

  /** One column of a relation's rows as they came. */
  column(relation: Relation, column: number): string {
    const suffix =
      baseOf(relation).head.length === 2 ? ["From", "To"][column] : `Field${column + 1}`;
    const name = this.module.nameOf(relation) + suffix;
    return this.local(
      `column ${relation.id} ${column}`,
      name,
      () => `${this.fetch(relation)}.column(${column})`,
    );
  }

  sentence(relation: Relation): string {
    const isBoolean = relation.kind === "derived" && relation.head.length === 0;
    const claim = (): string => this.scope.claimUser(this.module.nameOf(relation));
    const reading = this.module.query.live ? ".sentence()" : isBoolean ? "" : ".size > 0";
    return this.local(relation, claim, () => this.fetch(relation) + reading);
  }

  view(view: View): string {
    const id = viewId(view);
    if (view.kind === "domain")
      return this.local(
        id,
        `every${capitalize(view.sort.name)}`,
        () => `${this.sort(view.sort)}.elements`,
      );
    if (view.kind === "onDemand") return this.table(id);
    const { relation, columns, isSorted } = view;
    const name = this.module.nameOf(id);
    const isWhole = name === this.module.nameOf(relation);
    const claim = isWhole ? (): string => this.scope.claimUser(name, `${name}Table`) : name;
    const method = isTrie(view)
      ? `.${isSorted ? "index" : "groups"}(${columns.join(", ")})`
      : `.color(${isWhole ? "" : columns[0]})`;
    const { live } = this.module.query;
    const isProjected = !live && isTrie(view) && isProjection(view);
    const through = (maker: string): string =>
      `${this.module.runtime}.${maker}(${[this.fetch(relation), ...columns].join(", ")})`;
    if (view.isMeasured) return this.local(id, claim, () => through("rowLengths"));
    const rows = (): string => (isProjected ? through("project") : this.fetch(relation));
    return this.local(id, claim, () => rows() + (isColor(relation) && !live ? "" : method));
  }
}
