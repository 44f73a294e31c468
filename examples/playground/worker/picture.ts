/** The elements that a trace mentions, and the graph of the data around them. */
import type { Query, Sort } from "../../../compiler/tools/index.js";
import type { Drawing, Edge, Element } from "./frame.js";
import type { Tables } from "./tables.js";
import { showValue } from "./values.js";

/** A larger graph cannot be read, and takes seconds to lay out. */
const MOST_DRAWN = 200;
const MOST_EDGES = 1200;

export class Picture {
  private readonly query: Query;
  private readonly tables: Tables;
  private readonly positions: ReadonlyMap<Sort, Map<number, number>>;
  private readonly elements: Element[] = [];

  constructor(query: Query, tables: Tables) {
    this.query = query;
    this.tables = tables;
    this.positions = new Map(query.sorts.map((sort) => [sort, new Map()]));
  }

  /** Elements are numbered as they are first met, so a part of a large graph is the part in use. */
  elementOf(sort: Sort, id: number): number {
    const positions = this.positions.get(sort)!;
    if (!positions.has(id)) {
      const colors = this.query.relations
        .filter(({ columns }) => columns.length === 1 && columns[0]!.sort === sort)
        .map(({ name }) => name)
        .filter((name) => this.tables.has(name, id));
      const label = showValue(this.tables.sort(sort.name).value(id));
      positions.set(id, this.elements.push({ label, sort: sort.name, colors }) - 1);
    }
    return positions.get(id)!;
  }

  finish(): Drawing {
    let size = 0;
    for (const sort of this.query.sorts) {
      const { elements } = this.tables.sort(sort.name);
      size += elements.size;
      for (let at = 0; at < Math.min(elements.size, MOST_DRAWN); at++)
        this.elementOf(sort, elements.value(at));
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
      if (columns.length < 2) continue;
      for (const row of this.tables.rows(name, columns.length)) {
        const ends = columns
          .map(({ sort }, column) => this.positions.get(sort)!.get(row[column]!) ?? drawn)
          .filter((element) => element < drawn);
        for (const [at, from] of ends.entries()) {
          for (const to of ends.slice(at + 1)) yield { relation: name, from, to };
        }
      }
    }
  }
}
