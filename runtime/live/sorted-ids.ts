import { balanced, change, childAt, insertId, lowerBound, Node, removeId } from "./tree.js";
import { sizeBefore, sumBelow, sumOf, treeOf, WIDEST, type Monoid } from "./tree.js";

/** A label for each id. Labels ascend with the values, and relabelling keeps their order. */
export type Labelled = Readonly<{ labels: Float64Array }>;

/** A set of ids in the order of their labels: one array while it is short, and else a tree. */
export class SortedIds {
  size = 0;
  /** All ids of a short set. Of a tree, the leaf that was read last, so that a loop seldom descends. */
  private run: number[] = [];
  /** The position of the run's first id. */
  private first = 0;
  private root: Node | undefined = undefined;
  private readonly sort: Labelled;

  constructor(sort: Labelled) {
    this.sort = sort;
  }

  value(position: number): number {
    const at = position - this.first;
    return at >= 0 && at < this.run.length ? this.run[at]! : this.moveTo(position);
  }

  has(id: number): boolean {
    const ids = this.root === undefined ? this.run : this.leafOf(id);
    for (let at = 0; at < ids.length; at++) if (ids[at] === id) return true;
    return false;
  }

  /** The position of the first id whose label is at least this, or `size`. */
  seek(label: number): number {
    const { labels } = this.sort;
    let node = this.root;
    let position = 0;
    while (node?.children !== undefined) {
      const at = childAt(node, labels, label);
      position += sizeBefore(node.children, at);
      node = node.children[at];
    }
    return position + lowerBound(node?.ids ?? this.run, labels, label);
  }

  /** How many ids have a label that is at least `low` and below `high`. */
  between(low: number, high: number): number {
    return low < high ? this.seek(high) - this.seek(low) : 0;
  }

  /** How many ids pass a test that holds of the first few alone. */
  countWhile(test: (id: number) => boolean): number {
    let position = 0;
    for (let node = this.root; ;) {
      const ids = node?.ids ?? this.run;
      let low = 0;
      for (let high = ids.length; low < high;) {
        const middle = (low + high) >> 1;
        if (test(ids[middle]!)) low = middle + 1;
        else high = middle;
      }
      if (node?.children === undefined || low === 0) return position + low;
      position += sizeBefore(node.children, low - 1);
      node = node.children[low - 1];
    }
  }

  /** Fills an empty set with ids whose labels strictly ascend. */
  load(ids: Int32Array): void {
    this.adopt(treeOf(ids));
    this.size = ids.length;
  }

  /** Needs an id that is absent. */
  add(id: number): void {
    if (this.root === undefined && this.size < WIDEST) insertId(this.run, this.sort.labels, id);
    else this.changeTree(id, 1);
    this.size++;
  }

  /** Needs an id that is there. */
  delete(id: number): void {
    if (this.root === undefined) removeId(this.run, id);
    else this.changeTree(id, -1);
    this.size--;
  }

  /** Sums are kept in the tree, so a set must always be given the same monoid. */
  sum<T>(monoid: Monoid<T>): T {
    return sumOf(this.root ?? new Node(this.run), monoid);
  }

  sumBelow<T>(label: number, monoid: Monoid<T>): T {
    return sumBelow(this.root ?? new Node(this.run), this.sort.labels, label, monoid);
  }

  /** For a set of the ids that weigh anything, after the weight of this one has changed. */
  reweigh(id: number, weighs: boolean): void {
    if (this.has(id) !== weighs) return weighs ? this.add(id) : this.delete(id);
    if (weighs && this.root !== undefined) change(this.root, this.sort.labels, id, 0);
  }

  private changeTree(id: number, by: 1 | -1): void {
    const root = this.root ?? new Node(this.run);
    change(root, this.sort.labels, id, by);
    this.adopt(balanced(root));
  }

  private adopt(root: Node): void {
    this.root = root.children && root;
    let node = root;
    while (node.children !== undefined) node = node.children[0]!;
    this.run = node.ids;
    this.first = 0;
  }

  private leafOf(id: number): readonly number[] {
    const { labels } = this.sort;
    let node = this.root!;
    while (node.children !== undefined) node = node.children[childAt(node, labels, labels[id]!)]!;
    return node.ids;
  }

  private moveTo(position: number): number {
    let node = this.root!;
    let left = position;
    while (node.children !== undefined) {
      let at = 0;
      while (left >= node.children[at]!.size) left -= node.children[at++]!.size;
      node = node.children[at]!;
    }
    this.run = node.ids;
    this.first = position - left;
    return node.ids[left]!;
  }
}
