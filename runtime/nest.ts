/**
 * A case as one nest of loops around a callback. Iterators and merges run the same loops: they take a
 * few answers, stop, and later start again where they stopped.
 */
import type { Dictionary } from "./dictionary.js";
import type { Case, Ids } from "./enumerator.js";
import type { Value } from "./values.js";

/**
 * Visits answers in ascending order of ids, and returns the ids of the one for which `visit` gave
 * `false`. Each loop begins at its id in `from` the first time, and at 0 after that. So the loops
 * miss nothing after `from` if an answer has its first ids, and those after the next one are 0.
 */
export type Loops<Answer extends Value[]> = (
  visit: (...answer: Answer) => unknown,
  from: Ids<Answer>,
) => Ids<Answer> | undefined;

export type Nest<Answer extends Value[]> = Case<Answer> &
  Readonly<{ loops: Loops<Answer>; ahead: number }>;

/** Answers taken at a time. Starting the loops costs about as much as a few answers do. */
const AHEAD = 16;

/** `order` has the head's positions, outermost loop first. */
export function nest<Answer extends Value[]>(
  order: readonly number[],
  loops: Loops<Answer>,
  { ahead = AHEAD } = {},
): Nest<Answer> {
  const own: Nest<Answer> = {
    order,
    loops,
    ahead,
    forEach: (visit, from) => loops(visit, from) === undefined,
    *answers(from) {
      for (const reader = new Reader(own, from); reader.next();) yield reader.answer();
    },
  };
  return own;
}

/** Steps through the answers of a nest. The current one is in `cells`, from `at` on. */
class Reader<Answer extends Value[]> {
  readonly cells: Answer[number][] = [];
  at = 0;
  private readonly nest: Nest<Answer>;
  private from: Ids<Answer> | undefined;
  /** Answers in `cells`, how many are wanted, and how many of them are behind. */
  private taken = 0;
  private wanted = 0;
  private passed = 0;

  constructor(nest: Nest<Answer>, from: Ids<Answer> | undefined) {
    this.nest = nest;
    this.from = from;
  }

  next(): boolean {
    if (this.passed >= this.taken) {
      if (this.from === undefined) return false;
      // The first answer is often all that is wanted. A later start meets the last one again.
      this.passed = this.wanted === 0 ? 0 : 1;
      this.wanted = this.wanted === 0 ? 1 : 1 + this.nest.ahead;
      this.taken = 0;
      this.from = this.nest.loops(this.take, this.from);
    }
    this.at = this.passed * this.nest.order.length;
    return this.passed++ < this.taken;
  }

  answer(): Answer {
    return this.cells.slice(this.at, this.at + this.nest.order.length) as Answer;
  }

  private readonly take = (...answer: Answer): boolean => {
    const start = this.taken * answer.length;
    for (let i = 0; i < answer.length; i++) this.cells[start + i] = answer[i]!;
    return ++this.taken < this.wanted;
  };
}

/** Under `order by`, disjoint cases as one. Their nests have the same order, and visit ids. */
export function mergeNests<Answer extends Value[]>(
  sorts: readonly Dictionary[],
  nests: readonly Nest<Ids<Answer>>[],
): Case<Answer> {
  const { order } = nests[0]!;
  const isBefore = (a: Reader<Ids<Answer>>, b: Reader<Ids<Answer>>): boolean => {
    for (const position of order) {
      const difference = a.cells[a.at + position]! - b.cells[b.at + position]!;
      if (difference !== 0) return difference < 0;
    }
    return false;
  };

  /** A function that puts the next answer into `answer`, or returns false. */
  const open = (from: readonly number[], answer: Value[]): (() => boolean) => {
    const readers = nests.map((each) => new Reader(each, seek(each, from))).filter((r) => r.next());
    let least: Reader<Ids<Answer>> | undefined;
    return () => {
      if (least?.next() === false) readers.splice(readers.indexOf(least), 1);
      least = readers[0];
      if (least === undefined) return false;
      for (let i = 1; i < readers.length; i++)
        if (isBefore(readers[i]!, least)) least = readers[i]!;
      for (let i = 0; i < sorts.length; i++)
        answer[i] = sorts[i]!.value(least.cells[least.at + i]!);
      return true;
    };
  };

  return {
    order,
    forEach(visit, from) {
      const answer: Value[] = [];
      for (const next = open(from, answer); next();)
        if (visit(...(answer as Answer)) === false) return false;
      return true;
    },
    *answers(from) {
      const answer: Value[] = [];
      for (const next = open(from, answer); next();) yield answer.slice() as Answer;
    },
  };
}

/** Where a nest's loops must start in order to miss nothing from any tuple on. */
function seek<T extends number[]>(
  { order, loops }: Nest<T>,
  from: readonly number[],
): Ids<T> | undefined {
  const last = order.findLastIndex((position) => from[position] !== 0);
  if (last <= 0) return from as Ids<T>;
  // The first answer from there on is the one that shares the longest prefix with the tuple.
  for (let level = last; level >= 0; level--) {
    const start = from.map((id, position) => (order.indexOf(position) <= level ? id : 0));
    const position = order[level]!;
    if (level < last) start[position]!++;
    const found: readonly number[] | undefined = loops(() => false, start as Ids<T>);
    const sharesPrefix = order.slice(0, level).every((outer) => found?.[outer] === start[outer]);
    if (found && sharesPrefix && found[position]! >= start[position]!) return found as Ids<T>;
  }
  return undefined;
}
