/** The indexes of a relation that changes: its rows by none, one, two or more of its columns. */
import { copyInto, END, NO_VALUE, type Ids } from "./ids.js";
import { Runs } from "./runs.js";
import { TupleSet, type Tuple } from "./tuple-set.js";

/** Gets a tuple that has just come or is about to go, and marks the keys that may read it. */
export type Reach = (...ids: number[]) => void;

export abstract class View {
  /** The number of tuples. */
  size = 0;
  readonly columns: readonly number[];
  private readonly reaches: Reach[] = [];
  private readonly tuple: number[];

  constructor(columns: readonly number[]) {
    this.columns = columns;
    this.tuple = columns.map(() => 0);
  }

  abstract get bytes(): number;

  onChange(reach: Reach): void {
    this.reaches.push(reach);
  }

  /** Needs a row that is new to the relation. */
  addRow(row: Tuple): void {
    if (this.put(this.project(row))) this.size++;
  }

  removeRow(row: Tuple): void {
    if (this.take(this.project(row))) this.size--;
  }

  /** For a row that all the relation's views have, and that has just come or is about to go. */
  announce(row: Tuple): void {
    const { reaches } = this;
    if (reaches.length === 0) return;
    const tuple = this.project(row);
    if (!this.isRepeated(tuple)) for (const reach of reaches) reach(...tuple);
  }

  abstract contains(tuple: Tuple): boolean;
  /** The visitor must not keep the tuple, nor change the view. */
  abstract forEach(visit: (tuple: Tuple) => void): void;
  /** Whether several of the relation's rows have the tuple. */
  protected abstract isRepeated(tuple: Tuple): boolean;
  /** Each counts one row, and tells whether it is the only one with the tuple. */
  protected abstract put(tuple: Tuple): boolean;
  protected abstract take(tuple: Tuple): boolean;

  private project(row: Tuple): Tuple {
    const { columns, tuple } = this;
    for (let at = 0; at < columns.length; at++) tuple[at] = row[columns[at]!]!;
    return tuple;
  }
}

/** Whether a relation has any row. */
export class Sentence extends View {
  readonly bytes = 0;
  private rows = 0;

  get holds(): boolean {
    return this.size > 0;
  }

  contains(): boolean {
    return this.holds;
  }

  forEach(visit: (tuple: Tuple) => void): void {
    if (this.holds) visit([]);
  }

  protected isRepeated(): boolean {
    return this.rows > 1;
  }

  protected put(): boolean {
    return ++this.rows === 1;
  }

  protected take(): boolean {
    return --this.rows === 0;
  }
}

/** The ids in one column. They are row 0 of its runs, and its bounds are labels. */
export class Color extends View {
  readonly runs: Runs;
  /** For each id, the rows that have it. */
  private counts = new Int32Array(0);

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    super(columns);
    const sort = sorts[columns[0]!]!;
    this.runs = new Runs(sort);
    this.runs.resize(1);
    sort.track(this);
  }

  get bytes(): number {
    return this.runs.bytes + this.counts.byteLength;
  }

  /** If it is empty, a limit that no id is above. */
  get least(): number {
    return this.size > 0 ? this.value(0) : END;
  }

  /** If it is empty, a limit that no id is below. */
  get greatest(): number {
    return this.size > 0 ? this.value(this.size - 1) : NO_VALUE;
  }

  resize(capacity: number): void {
    this.counts = copyInto(new Int32Array(capacity), this.counts);
  }

  has(id: number): boolean {
    return this.counts[id] !== 0;
  }

  value(position: number): number {
    return this.runs.value(0, position);
  }

  seek(label: number): number {
    return this.runs.seek(0, label);
  }

  between(low: number, high: number): number {
    return this.runs.between(0, low, high);
  }

  rowAt(): number {
    return 0;
  }

  contains(tuple: Tuple): boolean {
    return this.has(tuple[0]!);
  }

  forEach(visit: (tuple: Tuple) => void): void {
    for (let at = 0; at < this.size; at++) visit([this.value(at)]);
  }

  protected isRepeated(tuple: Tuple): boolean {
    return this.counts[tuple[0]!]! > 1;
  }

  protected put(tuple: Tuple): boolean {
    const isFirst = ++this.counts[tuple[0]!]! === 1;
    if (isFirst) this.runs.add(0, tuple[0]!);
    return isFirst;
  }

  protected take(tuple: Tuple): boolean {
    const isLast = --this.counts[tuple[0]!]! === 0;
    if (isLast) this.runs.delete(0, tuple[0]!);
    return isLast;
  }
}

/**
 * The tuples that agree on all columns but the last make a row, which has their last ids. In a trie of
 * pairs, a row's number is its first id. In a wider one it is one more than the entry of its prefix.
 */
export class Trie extends View {
  readonly runs: Runs;
  private readonly last: number;
  private readonly prefixes: TupleSet | undefined;
  /** The tuples that several rows have, each with how many more than one. */
  private readonly repeats: TupleSet | undefined;
  /** How many rows have at least each length, up to the longest. */
  private readonly lengths: number[] = [0];

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    super(columns);
    const width = columns.length;
    this.last = width - 1;
    this.runs = new Runs(sorts[columns[this.last]!]!);
    this.prefixes = width > 2 ? new TupleSet(this.last) : undefined;
    this.repeats = width < sorts.length ? new TupleSet(width, width + 1) : undefined;
    if (width > 2) this.runs.resize(2);
    else sorts[columns[0]!]!.track(this.runs);
  }

  get bytes(): number {
    return this.runs.bytes + (this.prefixes?.bytes ?? 0) + (this.repeats?.bytes ?? 0);
  }

  /** The length of the longest row. */
  get longest(): number {
    return this.lengths.length - 1;
  }

  /** The row of the tuples that begin with these ids. */
  row(...prefix: number[]): number {
    return this.rowAt(prefix);
  }

  /** The row of the tuples that begin as this one does. */
  rowAt(tuple: Tuple): number {
    return this.prefixes === undefined ? tuple[0]! : this.prefixes.find(tuple) + 1;
  }

  length(row: number): number {
    return this.runs.length(row);
  }

  value(row: number, position: number): number {
    return this.runs.value(row, position);
  }

  has(row: number, id: number): boolean {
    return this.runs.has(row, id);
  }

  seek(row: number, label: number): number {
    return this.runs.seek(row, label);
  }

  between(row: number, low: number, high: number): number {
    return this.runs.between(row, low, high);
  }

  contains(tuple: Tuple): boolean {
    return this.runs.has(this.rowAt(tuple), tuple[this.last]!);
  }

  forEach(visit: (tuple: Tuple) => void): void {
    const { runs, prefixes, last } = this;
    const tuple = this.columns.map(() => 0);
    for (let row = 0; row < runs.capacity; row++) {
      const length = runs.length(row);
      if (prefixes === undefined) tuple[0] = row;
      else if (length > 0) prefixes.read(row - 1, tuple);
      for (let at = 0; at < length; at++) {
        tuple[last] = runs.value(row, at);
        visit(tuple);
      }
    }
  }

  protected isRepeated(tuple: Tuple): boolean {
    return this.repeats !== undefined && this.repeats.find(tuple) >= 0;
  }

  protected put(tuple: Tuple): boolean {
    const { runs, prefixes, lengths } = this;
    if (this.repeats !== undefined && this.contains(tuple)) {
      this.repeat(tuple, 1);
      return false;
    }
    const isNew = prefixes !== undefined && prefixes.add(tuple);
    const row = isNew ? prefixes.size : this.rowAt(tuple);
    if (isNew && row === runs.capacity) runs.resize(2 * row);
    runs.add(row, tuple[this.last]!);
    if (runs.length(row) > this.longest) lengths.push(1);
    else lengths[runs.length(row)]!++;
    return true;
  }

  protected take(tuple: Tuple): boolean {
    const { runs, prefixes, lengths } = this;
    if (this.isRepeated(tuple)) {
      this.repeat(tuple, -1);
      return false;
    }
    const row = this.rowAt(tuple);
    if (--lengths[runs.length(row)]! === 0) lengths.pop();
    runs.delete(row, tuple[this.last]!);
    if (prefixes !== undefined && runs.length(row) === 0) {
      runs.move(prefixes.size, row);
      prefixes.delete(row - 1);
      if (4 * (prefixes.size + 1) < runs.capacity) runs.resize(runs.capacity / 2);
    }
    return true;
  }

  private repeat(tuple: Tuple, by: 1 | -1): void {
    const repeats = this.repeats!;
    const entry = repeats.find(tuple);
    if (entry < 0) repeats.add([...tuple, 1]);
    else if ((repeats.cells[(entry + 1) * repeats.stride - 1]! += by) === 0) repeats.delete(entry);
  }
}

export function newView(columns: readonly number[], sorts: readonly Ids[]): View {
  if (columns.length === 0) return new Sentence(columns);
  return columns.length === 1 ? new Color(columns, sorts) : new Trie(columns, sorts);
}
