/** What the generated loops fill: derived colors, links and weights. */
import type { Label } from "./budget.js";
import { bitsFor, Color } from "./color.js";
import { Weights } from "./counts.js";
import type { Dictionary } from "./dictionary.js";
import { IntList } from "./int-list.js";
import { Relation } from "./relation.js";
import type { Store } from "./store.js";

export class ColorBuilder {
  private readonly store: Store;
  private readonly name: string;
  private readonly bits: Int32Array;

  constructor(store: Store, name: string, sort: Dictionary) {
    store.budget.report(`building ${name}`);
    this.store = store;
    this.name = name;
    this.bits = bitsFor(sort.span);
  }

  add(id: number): void {
    this.bits[id >> 5]! |= 1 << id;
  }

  /** Has no branch, since the condition is often as good as random. */
  addIf(condition: boolean, id: number): void {
    this.bits[id >> 5]! |= Number(condition) << id;
  }

  finish(): Color {
    return this.store.list(this.name, new Color(this.bits));
  }
}

/** Rows that are gathered before they are accounted for and appended. */
const BATCH = 256;

export class LinkBuilder {
  private readonly store: Store;
  private readonly label: Label;
  private readonly sorts: readonly Dictionary[];
  private readonly columns: readonly IntList[];
  /** The latest rows, column after column. */
  private readonly batch: Int32Array;
  private gathered = 0;

  constructor(store: Store, name: string, sorts: readonly Dictionary[], formula: string) {
    store.budget.report(`building ${name}`);
    this.store = store;
    this.label = { name, formula };
    this.sorts = sorts;
    this.columns = sorts.map(() => new IntList());
    this.batch = new Int32Array(BATCH * sorts.length);
  }

  /** Adds a row. A repeat does no harm, but counts against `maxEntries`. */
  add(...ids: number[]): void {
    const { batch, gathered } = this;
    for (let column = 0; column < ids.length; column++)
      batch[BATCH * column + gathered] = ids[column]!;
    if (++this.gathered === BATCH) this.flush();
  }

  /** Adds many rows, given column by column. */
  addColumns(...sources: Int32Array[]): void {
    this.store.budget.spend(this.label, sources[0]!.length, sources.length);
    this.columns.forEach((column, at) => column.append(sources[at]!));
  }

  finish(): Relation {
    this.flush();
    const columns = this.columns.map((column) => column.finish());
    const layout = { sorts: this.sorts, epsilon: this.store.epsilon };
    return this.store.list(this.label.name, new Relation(columns, columns[0]!.length, layout));
  }

  private flush(): void {
    const { batch, gathered } = this;
    this.addColumns(
      ...this.columns.map((_, at) => batch.subarray(BATCH * at, BATCH * at + gathered)),
    );
    this.gathered = 0;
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

/** A check for the rows so far of a link that is counted without being stored. */
export function streamLimit(store: Store, formula: string): (rows: number) => void {
  return (rows) => store.budget.checkStreamed(formula, rows);
}
