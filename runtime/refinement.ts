import { IntList } from "./int-list.js";
import type { Trie } from "./trie.js";

/**
 * Partition refinement, in time linear in the rows. All ids start in class 0. A row moves its ids out
 * of each class into a new one, so in the end two ids share a class if they are in the same rows.
 */
export class Refinement {
  readonly classes: Int32Array;
  /** For each class: the one that it left, the row that took it out, and its size at that time. */
  readonly parents = new IntList();
  readonly rows = new IntList();
  readonly sizes = new IntList();
  /** The class that left it last. */
  private readonly children = new IntList();

  constructor(span: number) {
    this.classes = new Int32Array(span);
    this.addClass(0, 0);
  }

  splitByRows(trie: Trie): void {
    for (let row = 0; row < trie.rows; row++)
      this.split(trie.values, trie.start(row), trie.end(row), row);
  }

  /** The ids at the positions [start, end) must differ. */
  split(ids: Int32Array, start: number, end: number, row = 0): void {
    const { classes, children, sizes } = this;
    const firstNew = sizes.length;
    for (let i = start; i < end; i++) {
      const parent = classes[ids[i]!]!;
      let child = children.items[parent]!;
      if (child < firstNew) {
        child = this.addClass(parent, row);
        children.items[parent] = child;
      }
      classes[ids[i]!] = child;
      sizes.items[child]!++;
    }
  }

  private addClass(parent: number, row: number): number {
    this.parents.push(parent);
    this.rows.push(row);
    this.children.extend(1);
    return this.sizes.extend(1);
  }
}
