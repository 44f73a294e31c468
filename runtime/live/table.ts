import { Maintained } from "./maintained.js";
import { LiveRelation } from "./relation.js";
import type { LiveSort } from "./sort.js";
import type { LiveStore } from "./store.js";
import type { Tuple } from "./tuple-set.js";

export type Definition = Readonly<{
  name: string;
  sorts: readonly LiveSort[];
  /** For errors. */
  formula: string;
  holds: (...ids: number[]) => boolean;
  /** Of a link: adds all its tuples, with repeats or without. */
  fill?: (rows: Readonly<{ add(...ids: number[]): void }>) => void;
}>;

/** A derived sentence, color or link. Its key is a whole tuple, and its row a truth value. */
export class LiveTable extends Maintained {
  readonly rows: LiveRelation;
  readonly relations: readonly LiveRelation[];
  private readonly definition: Definition;

  constructor(store: LiveStore, definition: Definition) {
    const { name, sorts, formula, fill } = definition;
    super(store, formula, sorts.length);
    this.definition = definition;
    this.rows = new LiveRelation(name, sorts, store.journal);
    this.relations = [this.rows];
    const add = (...tuple: number[]): void => {
      if (this.rows.fill(tuple)) this.checkRoom();
    };
    this.start(fill && (() => fill({ add })));
  }

  protected eachKey(visit: (key: Tuple) => void): void {
    const { sorts, fill } = this.definition;
    if (sorts.length === 0) return visit([]);
    if (fill === undefined) return sorts[0]!.forEach(visit);
    this.rows.forEach(visit);
    fill({ add: (...tuple) => visit(tuple) });
  }

  protected compute(key: Tuple): void {
    const holds = this.definition.holds(...key);
    if (this.rows.set(key, holds) && holds) this.checkRoom();
  }
}

/** The pairs of an element with itself. */
export function liveDiagonal(store: LiveStore, sort: LiveSort): LiveRelation {
  const pairs = new LiveRelation("=", [sort, sort], store.journal);
  const follow = (row: Tuple, isThere: boolean): void =>
    void pairs.set([row[0]!, row[0]!], isThere);
  sort.domain.forEach((row) => follow(row, true));
  sort.domain.followers.push(follow);
  return pairs;
}
