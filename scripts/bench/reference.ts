/** The expected results, by plain loops that share no code with any engine. Never timed. */
import { makeGraph, stringId, type GraphSpec } from "./graph.js";

export class Reference {
  readonly spec: GraphSpec;
  readonly blue: Int32Array;
  readonly red: Int32Array;
  private readonly isBlue: Uint8Array;
  private readonly isRed: Uint8Array;
  /** The neighbours of x, ascending and distinct, are `targets[starts[x]]` up to `ends[x]`. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly targets: Int32Array;

  constructor(spec: GraphSpec, { from, to, blue, red } = makeGraph(spec)) {
    this.spec = spec;
    this.blue = blue.sort();
    this.red = red.sort();
    this.isBlue = new Uint8Array(spec.nodes);
    this.isRed = new Uint8Array(spec.nodes);
    for (const x of blue) this.isBlue[x] = 1;
    for (const y of red) this.isRed[y] = 1;

    const starts = (this.starts = new Int32Array(spec.nodes + 1));
    for (const x of from) starts[x + 1]!++;
    for (let x = 0; x < spec.nodes; x++) starts[x + 1]! += starts[x]!;
    const ends = (this.ends = starts.slice());
    const targets = (this.targets = new Int32Array(to.length));
    for (let i = 0; i < from.length; i++) targets[ends[from[i]!]!++] = to[i]!;
    for (let x = 0; x < spec.nodes; x++) {
      const row = this.neighbours(x).sort();
      let size = 0;
      for (const y of row) if (size === 0 || y !== row[size - 1]) row[size++] = y;
      ends[x] = starts[x]! + size;
    }
  }

  neighbours(x: number): Int32Array {
    return this.targets.subarray(this.starts[x], this.ends[x]);
  }

  hasEdge(x: number, y: number): boolean {
    return this.neighbours(x).includes(y);
  }

  isApart(x: number, y: number): boolean {
    return this.isBlue[x] === 1 && this.isRed[y] === 1 && !this.hasEdge(x, y);
  }

  edges(): number {
    return this.sum((x) => this.degree(x));
  }

  apart(): number {
    const joined = this.sum((x) => this.isBlue[x]! * this.sumAround(x, (y) => this.isRed[y]!));
    return this.blue.length * this.red.length - joined;
  }

  /** The sum over all answers of x xor y, or of the lengths if the ids are strings. */
  apartChecksum(): number {
    const lengths = Uint8Array.from(this.isRed, (_, id) => stringId(id).length);
    const isText = this.spec.ids === "string";
    const mix = (x: number, y: number): number => (isText ? lengths[x]! + lengths[y]! : x ^ y);
    return this.sum((x) => {
      if (!this.isBlue[x]) return 0;
      let total = 0;
      for (let i = 0; i < this.red.length; i++) total += mix(x, this.red[i]!);
      return total - this.sumAround(x, (y) => this.isRed[y]! * mix(x, y));
    });
  }

  apartPage(offset: number, size: number): number[][] {
    const page: number[][] = [];
    let skip = offset;
    for (const x of this.blue) {
      const answers = this.red.length - this.sumAround(x, (y) => this.isRed[y]!);
      if (skip < answers) {
        const ys = this.red.filter((y) => !this.hasEdge(x, y));
        for (const y of ys.subarray(skip, skip + size - page.length)) page.push([x, y]);
        if (page.length === size) break;
      }
      skip = Math.max(0, skip - answers);
    }
    return page;
  }

  triangles(): number {
    const marks = new Int32Array(this.spec.nodes).fill(-1);
    return this.sum((x) => {
      for (const z of this.neighbours(x)) marks[z] = x;
      return this.sumAround(x, (y) => this.sumAround(y, (z) => Number(marks[z] === x)));
    });
  }

  suggest(): number {
    const marks = new Int32Array(this.spec.nodes).fill(-1);
    return this.sum((x) => {
      marks[x] = x;
      for (const z of this.neighbours(x)) marks[z] = x;
      return this.sumAround(x, (y) =>
        this.sumAround(y, (z) => {
          if (marks[z] === x) return 0;
          marks[z] = x;
          return 1;
        }),
      );
    });
  }

  allRed(): number {
    return this.sum((x) =>
      this.sumAround(x, (y) => this.isRed[y]!) === this.degree(x) ? this.isBlue[x]! : 0,
    );
  }

  paths(): number {
    return this.sum((x) => this.degree(x) * this.sumAround(x, (y) => this.degree(y)));
  }

  /** Unordered pairs with no edge, among the nodes that occur in E. */
  nonEdges(): number {
    const present = this.sum((x) => Number(this.degree(x) > 0));
    return (present * (present - 1) - this.edges()) / 2;
  }

  private degree(x: number): number {
    return this.ends[x]! - this.starts[x]!;
  }

  private sum(term: (x: number) => number): number {
    let total = 0;
    for (let x = 0; x < this.spec.nodes; x++) total += term(x);
    return total;
  }

  private sumAround(x: number, term: (y: number) => number): number {
    let total = 0;
    for (let i = this.starts[x]!; i < this.ends[x]!; i++) total += term(this.targets[i]!);
    return total;
  }
}
