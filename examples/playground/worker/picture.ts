/** The elements that a trace mentions, and the graph of the data around them. */
import type { Query, Sort } from "../../../compiler/tools/index.js";
import type { Store } from "../../../runtime/index.js";
import type { Edge, Element, Trace } from "./frame.js";
import { showValue } from "./values.js";

/** A larger graph cannot be read, and takes seconds to lay out. */
const MOST_DRAWN = 200;
const MOST_EDGES = 1200;

export class Picture {
  private readonly query: Query;
  private readonly store: Store;
  private readonly positions: ReadonlyMap<Sort, Map<number, number>>;
  private readonly elements: Element[] = [];

  constructor(query: Query, store: Store) {
    this.query = query;
    this.store = store;
    this.positions = new Map(query.sorts.map((sort) => [sort, new Map()]));
  }

  /** Elements are numbered as they are first met, so a part of a large graph is the part in use. */
  elementOf(sort: Sort, id: number): number {
    const positions = this.positions.get(sort)!;
    if (!positions.has(id)) {
      const colors = this.query.relations
        .filter(({ columns }) => columns.length === 1 && columns[0]!.sort === sort)
        .map(({ name }) => name)
        .filter((name) => this.store.relation(name).color().has(id));
      const label = showValue(this.store.sort(sort.name).value(id));
      positions.set(id, this.elements.push({ label, sort: sort.name, colors }) - 1);
    }
    return positions.get(id)!;
  }

  finish(): Pick<Trace, "elements" | "drawn" | "edges" | "isWhole"> {
    let size = 0;
    for (const sort of this.query.sorts) {
      const { values } = this.store.sort(sort.name).elements;
      size += values.length;
      for (const id of values.subarray(0, MOST_DRAWN)) this.elementOf(sort, id);
    }
    const drawn = Math.min(size, MOST_DRAWN);
    const edges = new Map<string, Edge>();
    for (const edge of this.edgesAmong(drawn)) {
      if (edges.size > MOST_EDGES) break;
      edges.set(`${edge.from} ${edge.to} ${edge.relation}`, edge);
    }
    const isWhole = drawn === size && edges.size <= MOST_EDGES;
    return { elements: this.elements, drawn, edges: [...edges.values()], isWhole };
  }

  /** A row joins each two of its elements, as in the Gaifman graph. */
  private *edgesAmong(drawn: number): Generator<Edge> {
    for (const { name, columns } of this.query.relations) {
      const rows = this.store.relation(name);
      for (let row = 0; row < rows.size && columns.length > 1; row++) {
        const ends = columns
          .map(
            ({ sort }, column) => this.positions.get(sort)!.get(rows.column(column)[row]!) ?? drawn,
          )
          .filter((element) => element < drawn);
        for (const [at, from] of ends.entries()) {
          for (const to of ends.slice(at + 1)) yield { relation: name, from, to };
        }
      }
    }
  }
}
