/** The bounded search for blockers: assignments whose killers leave too few candidates alive. */
import { LinkBuilder } from "./builders.js";
import type { Color } from "./color.js";
import type { Dictionary } from "./dictionary.js";
import type { Relation } from "./relation.js";
import { SkipTable } from "./skip-table.js";
import type { Store } from "./store.js";
import type { Survivors } from "./survivors.js";
import type { Trie } from "./trie.js";

/** A relation, with the name of a variable for each of its columns, or `_` to ignore one. */
export type Atom = readonly [Relation, ...string[]];

/** The parts of `exists>=least variable. guard & !killer & ... & !killer`. */
export type Cover = Readonly<{
  variable: string;
  least?: number;
  guard: Color | Atom;
  /** Each has a variable that the guard lacks. */
  killers: readonly Atom[];
  /** The tables to fill, by name: one for each set of variables that killers can bind. */
  tables: Readonly<Record<string, readonly string[]>>;
}>;

/** An atom as the search uses it. A variable is a slot of the assignment. */
type Part = Readonly<{
  relation: Relation;
  /** The quantified variable's column, and the others. */
  column: number;
  others: readonly number[];
  slots: readonly number[];
  /** By the others, then the quantified variable. */
  trie: Trie;
}>;

const UNBOUND = -1;

/** The tables of one search, by name. */
export type Blockers = Readonly<{ relation(name: string): Relation }>;

export function findBlockers(store: Store, formula: string, cover: Cover): Blockers {
  const tables = new BlockerSearch(store, formula, cover).run();
  return { relation: (name) => tables.get(name)! };
}

class BlockerSearch {
  private readonly names: string[] = [];
  private readonly sorts: Dictionary[] = [];
  private readonly assignment: number[] = [];
  private readonly guard: Part | undefined;
  private readonly candidates: Color | Trie;
  private readonly killers: readonly Part[];
  private readonly least: number;
  private readonly outputs: readonly { name: string; slots: number[]; rows: LinkBuilder }[];
  private readonly openCursor: () => Survivors;
  private cursor: Survivors | undefined;

  constructor(store: Store, formula: string, cover: Cover) {
    const { variable, guard, killers, tables, least = 1 } = cover;
    this.guard = "seek" in guard ? undefined : this.part(guard, variable);
    this.candidates = this.guard?.trie ?? (guard as Color);
    this.killers = killers.map((killer) => this.part(killer, variable));
    this.least = least;
    this.outputs = Object.entries(tables).map(([name, variables]) => {
      const slots = variables.map((other) => this.names.indexOf(other));
      const sorts = slots.map((slot) => this.sorts[slot]!);
      return { name, slots, rows: new LinkBuilder(store, name, sorts, formula) };
    });
    const name = `skips for ${this.outputs[0]!.name}`;
    const tries = this.killers.map((killer) => killer.trie);
    this.openCursor = () => new SkipTable(store, name, this.candidates, tries, formula).cursor();
  }

  run(): Map<string, Relation> {
    const { guard } = this;
    const mostKilled = this.killers.reduce((sum, { trie }) => sum + trie.longest, 0);
    const search = (start: number, end: number): void => {
      const size = end - start;
      if (size >= this.least && size - mostKilled < this.least) this.cover(start, end);
    };
    if (guard === undefined) search(0, this.candidates.size);
    else {
      const [first, ...rest] = guard.slots;
      const levels = levelsOf(guard.trie).slice(0, -1);
      for (const id of this.sorts[first!]!.elements.values) {
        this.assignment[first!] = id;
        this.match(levels, rest, id, (row) => search(guard.trie.start(row), guard.trie.end(row)));
      }
    }
    return new Map(this.outputs.map(({ name, rows }) => [name, rows.finish()]));
  }

  /** Records the assignment if it blocks; else extends it in each way that kills a survivor. */
  private cover(start: number, end: number): void {
    const open = this.killers.filter(({ slots }) =>
      slots.some((s) => this.assignment[s] === UNBOUND),
    );
    const rows = this.killers.map((killer) => {
      if (open.includes(killer)) return killer.trie.rows;
      return killer.trie.row(...killer.slots.map((slot) => this.assignment[slot]!));
    });
    const mostKilled = this.killers.reduce(
      (sum, killer, k) =>
        sum + (open.includes(killer) ? killer.trie.longest : killer.trie.length(rows[k]!)),
      0,
    );
    if (end - start - mostKilled >= this.least) return;

    const survivors = this.firstSurvivors(start, end, rows);
    if (survivors.length < this.least) return this.record();
    for (const position of survivors) {
      const id = this.candidates.value(position);
      for (const { relation, column, others, slots } of open) {
        const levels = levelsOf(relation.index(column, ...others));
        this.match(levels, slots, id, () => this.cover(survivors[0]!, end));
      }
    }
  }

  private firstSurvivors(start: number, end: number, rows: readonly number[]): number[] {
    const cursor = (this.cursor ??= this.openCursor());
    const found: number[] = [];
    cursor.open(start, end, ...rows);
    while (found.length < this.least && cursor.nextRun()) {
      for (let at = cursor.start; at < cursor.stop && found.length < this.least; at++)
        found.push(at);
    }
    return found;
  }

  /** Visits each path below `row` that agrees with the assignment, with its slots bound. */
  private match(
    levels: readonly Trie[],
    slots: readonly number[],
    row: number,
    visit: (position: number) => void,
  ): void {
    const { assignment } = this;
    const descend = (depth: number, row: number): void => {
      const level = levels[depth];
      if (level === undefined) return visit(row);
      const slot = slots[depth]!;
      if (assignment[slot] !== UNBOUND) {
        const at = level.find(row, assignment[slot]!);
        if (at < level.size) descend(depth + 1, at);
        return;
      }
      for (let at = level.start(row); at < level.end(row); at++) {
        assignment[slot] = level.value(at);
        descend(depth + 1, at);
      }
      assignment[slot] = UNBOUND;
    };
    descend(0, row);
  }

  private record(): void {
    const { assignment } = this;
    const bound = assignment.filter((id) => id !== UNBOUND).length;
    const { slots, rows } = this.outputs.find(
      ({ slots }) => slots.length === bound && slots.every((slot) => assignment[slot] !== UNBOUND),
    )!;
    rows.add(...slots.map((slot) => assignment[slot]!));
  }

  /** Gives new variables a slot. The guard's come first, so a killer's trie tries those first. */
  private part([relation, ...variables]: Atom, quantified: string): Part {
    variables.forEach((name, column) => {
      if (name === quantified || name === "_" || this.names.includes(name)) return;
      this.names.push(name);
      this.sorts.push(relation.layout.sorts[column]!);
      this.assignment.push(UNBOUND);
    });
    const slotOf = (column: number): number => this.names.indexOf(variables[column]!);
    const column = variables.indexOf(quantified);
    const others = [...variables.keys()]
      .filter((other) => other !== column && variables[other] !== "_")
      .sort((a, b) => slotOf(a) - slotOf(b));
    const trie = relation.index(...others, column);
    return { relation, column, others, slots: others.map(slotOf), trie };
  }
}

/** A trie's levels, from its second column to its last. */
function levelsOf(trie: Trie): Trie[] {
  return trie.prefixes === undefined ? [trie] : [...levelsOf(trie.prefixes), trie];
}
