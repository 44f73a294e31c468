import type { Dictionary } from "./dictionary.js";
import type { Hub } from "./errors.js";
import { IntList } from "./int-list.js";
import { Marks } from "./marks.js";
import { MISSING, type Relation } from "./relation.js";
import { group } from "./rows.js";
import { Trie } from "./trie.js";

/** Two elements are neighbors if they share a row. The sorts' ids lie end to end as its nodes. */
export class GaifmanGraph {
  private readonly offsets = new Map<Dictionary, number>();
  private readonly neighbors: Trie;
  private readonly reached: Marks;
  private readonly queue: Int32Array;

  constructor(sorts: Iterable<Dictionary>, relations: Iterable<Relation>) {
    let nodes = 0;
    for (const sort of sorts) {
      this.offsets.set(sort, nodes);
      nodes += sort.span;
    }
    const sources = new IntList();
    const targets = new IntList();
    for (const { columns, layout, size } of relations) {
      const offsets = layout.sorts.map((sort) => this.offsets.get(sort)!);
      columns.forEach((left, a) => {
        columns.forEach((right, b) => {
          for (let row = 0; a !== b && row < size; row++) {
            if (left[row] === MISSING || right[row] === MISSING) continue;
            const source = left[row]! + offsets[a]!;
            const target = right[row]! + offsets[b]!;
            if (source === target) continue;
            sources.push(source);
            targets.push(target);
          }
        });
      });
    }
    this.neighbors = new Trie(group(sources.finish(), targets.finish(), nodes, nodes), nodes);
    this.reached = new Marks(nodes);
    this.queue = new Int32Array(nodes + 1);
  }

  /** The largest degree, and the first element that has it. */
  busiest(): { maxDegree: number; hub: Hub | undefined } {
    const maxDegree = this.neighbors.longest;
    for (const [sort, offset] of this.offsets) {
      const id = sort.elements.values.find(
        (id) => this.neighbors.length(offset + id) === maxDegree,
      );
      if (id !== undefined) return { maxDegree, hub: { sort: sort.name, value: sort.value(id) } };
    }
    return { maxDegree, hub: undefined };
  }

  /** The elements of sort `to` within `radius` of an element, by breadth-first search. The next call overwrites them. */
  around(
    [from, center]: readonly [Dictionary, number],
    radius: number,
    to: Dictionary,
  ): Int32Array {
    const { neighbors, reached, queue } = this;
    queue[0] = this.offsets.get(from)! + center;
    reached.clear();
    reached.add(queue[0]);
    let size = 1;
    for (let distance = 0, next = 0; distance < radius && next < size; distance++) {
      for (const frontier = size; next < frontier; next++) {
        const node = queue[next]!;
        for (let i = neighbors.start(node), end = neighbors.end(node); i < end; i++) {
          queue[size] = neighbors.value(i);
          size += Number(reached.add(neighbors.value(i)));
        }
      }
    }
    const offset = this.offsets.get(to)!;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const id = queue[i]! - offset;
      if (id >= 0 && id < to.span) queue[kept++] = id;
    }
    return queue.subarray(0, kept);
  }
}
