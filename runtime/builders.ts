/** What the generated loops fill: derived colors, links and weights. */
import type { Budget, Label } from "./budget.js";
import { Color } from "./color.js";
import { Weights } from "./counts.js";
import type { Dictionary } from "./dictionary.js";
import { IntList } from "./int-list.js";
import { Marks } from "./marks.js";
import { Relation } from "./relation.js";
import type { Store } from "./store.js";

export class ColorBuilder {
  private readonly store: Store;
  private readonly name: string;
  private readonly flags: Uint8Array;

  constructor(store: Store, name: string, sort: Dictionary) {
    store.budget.report(`building ${name}`);
    this.store = store;
    this.name = name;
    this.flags = new Uint8Array(sort.span);
  }

  add(id: number): void {
    this.flags[id] = 1;
  }

  finish(): Color {
    return this.store.list(this.name, new Color(this.flags));
  }
}

export class LinkBuilder {
  private readonly store: Store;
  private readonly label: Label;
  private readonly sorts: readonly Dictionary[];
  private readonly columns: readonly IntList[];

  constructor(store: Store, label: Label, sorts: readonly Dictionary[]) {
    store.budget.report(`building ${label.name}`);
    this.store = store;
    this.label = label;
    this.sorts = sorts;
    this.columns = sorts.map(() => new IntList());
  }

  /** Adds a row. A repeat does no harm, but counts against `maxEntries`. */
  add(...ids: number[]): void {
    const { columns } = this;
    this.store.budget.spend(this.label, 1, columns.length);
    for (let column = 0; column < columns.length; column++) columns[column]!.push(ids[column]!);
  }

  finish(): Relation {
    const columns = this.columns.map((column) => column.finish());
    const layout = { sorts: this.sorts, epsilon: this.store.epsilon };
    return this.store.list(this.label.name, new Relation(columns, columns[0]!.length, layout));
  }
}

/** Zeroed weights for the keys below `size`. */
export function newWeights(store: Store, name: string, size: number): Weights {
  store.budget.report(`building ${name}`);
  return store.list(name, new Weights(size));
}

/** The pairs (x, x) of a sort. */
export function diagonal(store: Store, sort: Dictionary): Relation {
  const { values } = sort.elements;
  const layout = { sorts: [sort, sort], epsilon: store.epsilon };
  return new Relation([values, values], values.length, layout);
}

/** A link that is counted one row at a time, and never stored. It still obeys `maxEntries`. */
export class StreamedRow {
  private readonly budget: Budget;
  private readonly formula: string;
  private readonly marks: Marks;
  private entries = 0;

  constructor(store: Store, formula: string, sort: Dictionary) {
    this.budget = store.budget;
    this.formula = formula;
    this.marks = new Marks(sort.span);
  }

  /** Starts the next row. */
  clear(): void {
    this.budget.checkStreamed(this.formula, this.entries);
    this.marks.clear();
  }

  /** Adds an id to the row, and tells whether it was new. */
  add(id: number): boolean {
    const isNew = this.marks.add(id);
    this.entries += +isNew;
    return isNew;
  }
}
