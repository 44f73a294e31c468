import type { LiveRelation } from "./relation.js";
import type { Trie } from "./trie.js";
import { TupleSet, type Tuple } from "./tuple-set.js";
import type { Color } from "./views.js";

/** Finds the values of some columns of a relation, given those of others. */
export class Pattern {
  private readonly given: number;
  /** For each wanted column, the view by all before it and then by itself. */
  private readonly levels: readonly (Color | Trie)[];

  constructor(relation: LiveRelation, given: readonly number[], wanted: readonly number[]) {
    this.given = given.length;
    this.levels = wanted.map(
      (_, at) => relation.view([...given, ...wanted.slice(0, at + 1)]) as Color | Trie,
    );
  }

  /** `ids` begins with the given ones. Before each visit, the wanted ones are put after them. */
  each(ids: number[], visit: () => void, depth = 0): void {
    const level = this.levels[depth];
    if (level === undefined) return visit();
    const row = level.rowAt(ids);
    for (let at = 0; at < level.runs.length(row); at++) {
      ids[this.given + depth] = level.runs.value(row, at);
      this.each(ids, visit, depth + 1);
    }
  }
}

/** A relation whose first columns are a key, and whose row for a key is found as a whole. */
export class KeyedRows {
  readonly relation: LiveRelation;
  private readonly pattern: Pattern;
  private readonly found: TupleSet;

  constructor(relation: LiveRelation, keyWidth: number) {
    const columns = [...relation.sorts.keys()];
    this.relation = relation;
    this.pattern = new Pattern(relation, columns.slice(0, keyWidth), columns.slice(keyWidth));
    this.found = new TupleSet(columns.length);
  }

  /** Puts in a tuple of the key's new row. */
  add(tuple: Tuple): void {
    if (this.found.add(tuple)) this.relation.set(tuple, true);
  }

  /** Starts on a key. */
  begin(): void {
    if (this.found.size > 0) this.found.clear();
  }

  /** Takes out the key's other tuples. */
  end(key: Tuple): void {
    const ids = [...key];
    const gone: Tuple[] = [];
    this.pattern.each(ids, () => this.found.find(ids) < 0 && gone.push([...ids]));
    for (const tuple of gone) this.relation.set(tuple, false);
  }
}
