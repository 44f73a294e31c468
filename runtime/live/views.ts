/** The indexes of a relation that changes: its rows by none, one, two or more of its columns. */
import { copyInto, END, NO_VALUE, type Ids } from "./ids.js";
import { SortedIds } from "./sorted-ids.js";
import { TupleMap, type Tuple } from "./tuple-map.js";

/** Gets a tuple that has just come or is about to go, and marks the keys that may read it. */
export type Reach = (...ids: number[]) => void;

/** About what the engine takes for a set of ids, and for each of them. */
const ROW_BYTES = 112;
const ID_BYTES = 10;

export abstract class View {
  /** The number of tuples. */
  size = 0;
  readonly columns: readonly number[];
  private readonly reaches: Reach[] = [];
  /** How many more rows than one have a tuple. Undefined if the view has all columns. */
  private readonly repeats: TupleMap<number> | undefined;
  /** The tuple of the row that is changing, and whether no other row has it. */
  private readonly tuple: number[];
  private isAlone = false;

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    this.columns = columns;
    this.tuple = columns.map(() => 0);
    this.repeats = columns.length < sorts.length ? new TupleMap(columns.length) : undefined;
  }

  get bytes(): number {
    return ID_BYTES * this.size + (this.repeats?.bytes ?? 0);
  }

  onChange(reach: Reach): void {
    this.reaches.push(reach);
  }

  /** Needs a row that is new to the relation. */
  addRow(row: Tuple): void {
    const { repeats } = this;
    const tuple = this.project(row);
    this.isAlone = repeats === undefined || !this.contains(tuple);
    if (this.isAlone) {
      this.size++;
      this.put(tuple);
    } else if (!repeats!.add(tuple, 1)) repeats!.values[repeats!.find(tuple)]!++;
  }

  /** Follows `addRow`, once all the relation's views have the row. */
  announceAdded(): void {
    if (this.isAlone) for (const reach of this.reaches) reach(...this.tuple);
  }

  /** Comes before `removeRow`, while all the relation's views still have the row. */
  announceRemoval(row: Tuple): void {
    if (this.reaches.length === 0) return;
    const tuple = this.project(row);
    this.isAlone = this.repeats === undefined || this.repeats.find(tuple) < 0;
    this.announceAdded();
  }

  removeRow(row: Tuple): void {
    const { repeats } = this;
    const tuple = this.project(row);
    const entry = repeats?.find(tuple) ?? -1;
    if (entry < 0) {
      this.size--;
      this.take(tuple);
    } else if (--repeats!.values[entry]! === 0) repeats!.delete(entry);
  }

  abstract contains(tuple: Tuple): boolean;
  /** The visitor must not keep the tuple, nor change the view. */
  abstract forEach(visit: (tuple: Tuple) => void): void;
  protected abstract put(tuple: Tuple): void;
  protected abstract take(tuple: Tuple): void;

  private project(row: Tuple): Tuple {
    const { columns, tuple } = this;
    for (let at = 0; at < columns.length; at++) tuple[at] = row[columns[at]!]!;
    return tuple;
  }
}

/** Whether a relation has any row. */
export class Sentence extends View {
  get holds(): boolean {
    return this.size > 0;
  }

  contains(): boolean {
    return this.holds;
  }

  forEach(visit: (tuple: Tuple) => void): void {
    if (this.holds) visit([]);
  }

  // Its size is all that it keeps.
  protected put(): void {}
  protected take(): void {}
}

/** The ids in one column. Bounds are labels, as they are for a row of a trie. */
export class Color extends View {
  private readonly members: SortedIds;
  private flags = new Uint8Array(0);

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    super(columns, sorts);
    const sort = sorts[columns[0]!]!;
    this.members = new SortedIds(sort);
    sort.onGrowth((capacity) => (this.flags = copyInto(new Uint8Array(capacity), this.flags)));
  }

  has(id: number): boolean {
    return this.flags[id] === 1;
  }

  value(position: number): number {
    return this.members.value(position);
  }

  /** If it is empty, a limit that no id is above. */
  get least(): number {
    return this.size > 0 ? this.value(0) : END;
  }

  /** If it is empty, a limit that no id is below. */
  get greatest(): number {
    return this.size > 0 ? this.value(this.size - 1) : NO_VALUE;
  }

  seek(label: number): number {
    return this.members.seek(label);
  }

  between(low: number, high: number): number {
    return this.members.between(low, high);
  }

  rowAt(): SortedIds {
    return this.members;
  }

  contains(tuple: Tuple): boolean {
    return this.has(tuple[0]!);
  }

  forEach(visit: (tuple: Tuple) => void): void {
    for (let at = 0; at < this.size; at++) visit([this.value(at)]);
  }

  protected put(tuple: Tuple): void {
    this.flags[tuple[0]!] = 1;
    this.members.add(tuple[0]!);
  }

  protected take(tuple: Tuple): void {
    this.flags[tuple[0]!] = 0;
    this.members.delete(tuple[0]!);
  }
}

/** The tuples that agree on all columns but the last make a row, which has their last ids. */
export abstract class Trie extends View {
  protected readonly last: number;
  protected readonly empty: SortedIds;
  private readonly sort: Ids;
  /** How many rows have at least each length, up to the longest. */
  private readonly lengths: number[] = [0];

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    super(columns, sorts);
    this.last = columns.length - 1;
    this.sort = sorts[columns[this.last]!]!;
    this.empty = new SortedIds(this.sort);
  }

  /** The length of the longest row. */
  get longest(): number {
    return this.lengths.length - 1;
  }

  override get bytes(): number {
    return super.bytes + ROW_BYTES * (this.lengths[1] ?? 0);
  }

  contains(tuple: Tuple): boolean {
    return this.rowAt(tuple).has(tuple[this.last]!);
  }

  /** The row of the tuples that begin as this one does. */
  abstract rowAt(tuple: Tuple): SortedIds;
  /** The empty row stands for none. */
  protected abstract setRow(tuple: Tuple, row: SortedIds): void;

  protected put(tuple: Tuple): void {
    let row = this.rowAt(tuple);
    if (row === this.empty) this.setRow(tuple, (row = new SortedIds(this.sort)));
    row.add(tuple[this.last]!);
    if (row.size > this.longest) this.lengths.push(1);
    else this.lengths[row.size]!++;
  }

  protected take(tuple: Tuple): void {
    const row = this.rowAt(tuple);
    if (--this.lengths[row.size]! === 0) this.lengths.pop();
    if (row.size === 1) this.setRow(tuple, this.empty);
    else row.delete(tuple[this.last]!);
  }

  protected visitRow(tuple: number[], visit: (tuple: Tuple) => void): void {
    const row = this.rowAt(tuple);
    for (let at = 0; at < row.size; at++) {
      tuple[this.last] = row.value(at);
      visit(tuple);
    }
  }
}

/** A trie of two columns has its rows in an array. */
export class PairTrie extends Trie {
  private readonly rows: SortedIds[] = [];

  constructor(columns: readonly number[], sorts: readonly Ids[]) {
    super(columns, sorts);
    sorts[columns[0]!]!.onGrowth((capacity) => {
      while (this.rows.length < capacity) this.rows.push(this.empty);
    });
  }

  row(id: number): SortedIds {
    return this.rows[id]!;
  }

  rowAt(tuple: Tuple): SortedIds {
    return this.rows[tuple[0]!]!;
  }

  forEach(visit: (tuple: Tuple) => void): void {
    const tuple = [0, 0];
    for (; tuple[0]! < this.rows.length; tuple[0]!++) this.visitRow(tuple, visit);
  }

  protected setRow(tuple: Tuple, row: SortedIds): void {
    this.rows[tuple[0]!] = row;
  }
}

/** A wider one has them in a hash table. */
export class WideTrie extends Trie {
  private readonly rows = new TupleMap<SortedIds>(this.last);

  override get bytes(): number {
    return super.bytes + this.rows.bytes;
  }

  row(...prefix: number[]): SortedIds {
    return this.rowAt(prefix);
  }

  rowAt(tuple: Tuple): SortedIds {
    const entry = this.rows.find(tuple);
    return entry < 0 ? this.empty : this.rows.values[entry]!;
  }

  forEach(visit: (tuple: Tuple) => void): void {
    const tuple = this.columns.map(() => 0);
    for (let entry = 0; entry < this.rows.size; entry++) {
      this.rows.read(entry, tuple);
      this.visitRow(tuple, visit);
    }
  }

  protected setRow(tuple: Tuple, row: SortedIds): void {
    if (row === this.empty) this.rows.delete(this.rows.find(tuple));
    else this.rows.add(tuple, row);
  }
}

export function newView(columns: readonly number[], sorts: readonly Ids[]): View {
  const Kind = [Sentence, Color, PairTrie][columns.length] ?? WideTrie;
  return new Kind(columns, sorts);
}
