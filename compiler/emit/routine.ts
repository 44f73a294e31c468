/** One top-level function. Whatever its body reads is fetched once, at its top. */
import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import type { Constant, Relation, Sort } from "../decompose/formula.js";
import { capitalize, wordFor } from "../decompose/names.js";
import type { View } from "../plan/ir.js";
import { columnsOf, storageOf } from "../plan/views.js";
import type { Module } from "./module.js";
import { lowerFirst, type Scope } from "./scope.js";
import { literal } from "./text.js";

/** A trie that is only walked need not be sorted. */
export type Access = "walk" | "search";

export class Routine {
  readonly module: Module;
  readonly scope: Scope;
  private readonly locals = new Map<unknown, string>();
  private readonly sorts: (() => string)[] = [];
  private readonly declarations: (() => string)[] = [];
  private readonly helpers: string[] = [];
  private readonly searched = new Set<string>();

  constructor(module: Module) {
    this.module = module;
    this.scope = module.scope.child();
  }

  /** A constant at the top of the function. `value` may declare others, which then come first. */
  local(
    key: unknown,
    claim: (scope: Scope) => string,
    value: () => string | (() => string),
  ): string {
    let name = this.locals.get(key);
    if (name === undefined) {
      const text = value();
      this.locals.set(key, (name = claim(this.scope)));
      const declaration = (): string =>
        `const ${name} = ${typeof text === "string" ? text : text()};`;
      (this.module.query.sorts.includes(key as Sort) ? this.sorts : this.declarations).push(
        declaration,
      );
    }
    return name;
  }

  /** An inner function, declared after the constants. */
  helper(key: object, wanted: string, lines: (name: string) => readonly string[]): string {
    let name = this.locals.get(key);
    if (name === undefined) {
      this.locals.set(key, (name = this.scope.claim(wanted)));
      const own = lines(name);
      this.helpers.push("", ...own);
    }
    return name;
  }

  sort(sort: Sort): string {
    const claim = (scope: Scope): string => scope.claimUser(sort.name, `${sort.name}Sort`);
    return this.local(sort, claim, () => `${this.module.store}.sort(${literal(sort.name)})`);
  }

  constant(constant: Constant): string {
    const word = wordFor(constant);
    const claim = (scope: Scope): string =>
      scope.claim(/^\d/.test(word) ? `id${word}` : `${lowerFirst(word)}Id`);
    return this.local(
      constant,
      claim,
      () => `${this.sort(constant.sort)}.id(${literal(constant.value)})`,
    );
  }

  /** One column of a relation's rows as they came. */
  column(table: Relation, column: number): string {
    const name = this.module.names.relation(table);
    const suffix = columnsOf(table).length === 2 ? ["From", "To"][column] : `Field${column + 1}`;
    const claim = (scope: Scope): string => scope.claim(name + suffix);
    return this.local(
      `column ${table.id} ${column}`,
      claim,
      () => `${this.module.table(table)}.column(${column})`,
    );
  }

  sentence(table: Relation): string {
    const value = this.module.table(table) + (storageOf(table) === "boolean" ? "" : ".size > 0");
    return this.local(
      table,
      (scope) => scope.claimUser(this.module.names.relation(table)),
      () => value,
    );
  }

  view(view: View, access: Access): string {
    if (view.kind === "domain") {
      const claim = (scope: Scope): string => scope.claim(`every${capitalize(view.sort.name)}`);
      return this.local(
        `domain ${view.sort.name}`,
        claim,
        () => `${this.sort(view.sort)}.elements`,
      );
    }
    const { table } = view;
    const columns = view.kind === "color" ? [view.column] : view.columns;
    const key = `view ${table.id} ${columns.join()}`;
    if (access === "search") this.searched.add(key);
    const name = this.module.names.relation(table);
    const suffix = suffixFor(table, columns);
    const claim = (scope: Scope): string =>
      suffix === "" ? scope.claimUser(name, `${name}Table`) : scope.claim(name + suffix);
    return this.local(key, claim, () => {
      const stored = this.module.table(table);
      if (storageOf(table) === "color") return stored;
      if (view.kind === "color") return `${stored}.color(${suffix === "" ? "" : view.column})`;
      return () =>
        `${stored}.${this.searched.has(key) ? "index" : "groups"}(${columns.join(", ")})`;
    });
  }

  /** Call it once the body has been spelled. */
  declare(
    name: string,
    docs: string[],
    returnType: string,
    body: readonly string[],
  ): FunctionDeclarationStructure {
    const constants = [...this.sorts, ...this.declarations].map((declaration) => declaration());
    const top = [...constants, ...this.helpers];
    const lines = [...top, ...(this.helpers.length > 0 || top.length > 3 ? [""] : []), ...body];
    const { store } = this.module;
    const code = lines.filter((line) => !/^\s*(\/\/|\/?\*)/.test(line));
    const usesStore =
      constants.length > 0 || code.some((line) => new RegExp(`\\b${store}\\b`).test(line));
    return {
      kind: StructureKind.Function,
      name,
      docs,
      parameters: [{ name: usesStore ? store : `_${store}`, type: "Store" }],
      returnType,
      statements: lines.join("\n"),
    };
  }
}

/** Tells apart the views of one table. The one with all columns in their order has no suffix. */
function suffixFor(table: Relation, columns: readonly number[]): string {
  const arity = columnsOf(table).length;
  if (columns.length === arity && columns.every((column, at) => column === at)) return "";
  if (arity === 2)
    return columns.length === 2 ? "Reversed" : columns[0] === 0 ? "Sources" : "Targets";
  return `Column${columns.length === 1 ? "" : "s"}${columns.map((column) => column + 1).join(arity > 9 ? "_" : "")}`;
}
