import { LoadError, quote, type Place } from "../load-error.js";
import type { Job } from "../options.js";
import { selectColumns } from "../select-columns.js";
import type { Cell } from "../values/cells.js";
import { isNumeral, plainInteger } from "../values/numerals.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";

/** A graph's edges as rows. A relation of one column gets the nodes, those with no edge among them. */
export class GraphBuilder {
  readonly #job: Job;
  readonly #wantsNodes: boolean;
  #builder: RelationBuilder | undefined;

  constructor(job: Job) {
    this.#job = job;
    this.#wantsNodes = job.target.columns.length === 1 && !job.options.columns;
  }

  addNode(node: Cell, line: number): void {
    if (this.#wantsNodes) this.#add([node], line);
  }

  /** Adds the nodes from 1 to `count`, and returns a function that checks a word to be one of them. */
  addNodes(count: number, line: number): (word: string, place: Place) => Cell {
    for (let node = 1; this.#wantsNodes && node <= count; node++)
      this.#add([numeral(`${node}`)], line);
    return (word, place) => {
      const node = plainInteger(word);
      if (node >= 1 && node <= count) return numeral(word);
      throw new LoadError(place, `${quote(word)} is not a node from 1 to ${count}`);
    };
  }

  /** The two ends, and then any weights. */
  addEdge(cells: readonly Cell[], line: number): void {
    if (!this.#wantsNodes) this.#add(cells, line);
  }

  finish(): LoadedRelation {
    return (this.#builder ?? new RelationBuilder(this.#job, { positions: [] })).finish();
  }

  #add(cells: readonly Cell[], line: number): void {
    this.#builder ??= new RelationBuilder(
      this.#job,
      selectColumns(this.#job, { width: cells.length, line }),
    );
    this.#builder.add(cells, line);
  }
}

/** The format says that the cell is a number, so `1.0e+00` is 1 even where no sort says so. */
export function numeral(text: string): Cell {
  return { kind: "numeral", text };
}

export function weight(word: string, place: Place): Cell {
  if (isNumeral(word)) return numeral(word);
  throw new LoadError(place, `${quote(word)} is not a number`);
}
