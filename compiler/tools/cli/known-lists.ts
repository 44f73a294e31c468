/** The loaders have hashed each value once, to find its code. This spares the runtime a second time. */
import { Dictionary, type Values } from "../../../runtime/dictionary.js";
import { encode } from "../../../runtime/encode.js";
import type { Preencoded, Value } from "../../../runtime/index.js";
import { Numbering } from "../../../runtime/numbering.js";
import type { Column } from "../../../runtime/read.js";
import type { LoadedRelation } from "../load/values/relation-builder.js";

type List = Column["values"];

/**
 * `db` holds these relations. Each value gets the very id that the runtime would give it, but going
 * from a value to its id takes linear time, which suits only a run that does so a few times.
 */
export function withKnownLists(db: object, relations: readonly LoadedRelation[]): Preencoded {
  // The runtime may copy a list as it checks it, so a list is known by its codes.
  const distinct = new Map<Int32Array | undefined, unknown>();
  for (const column of relations.flatMap(({ columns }) => columns)) {
    if ("codes" in column && column.isDistinct) distinct.set(column.codes, column.values);
  }

  const dictionaryOf: typeof Dictionary.of = (name, columns, settings) => {
    const [longest] = columns
      .filter(({ codes, values }) => distinct.has(codes) && Array.isArray(values))
      .sort((a, b) => b.values.length - a.values.length);
    if (!longest || settings.ordered) return Dictionary.of(name, columns, settings);
    const known = longest.values as Value[];
    const lists = columns.map(({ codes, values }) =>
      distinct.get(codes) === distinct.get(longest.codes) ? known : values,
    );
    const numbering = new NumberingAround(known, lists);
    return new Dictionary(name, settings.type, {
      span: numbering.size,
      offset: 0,
      columns: lists.map((list) => numbering.ids.get(list)!),
      numbering,
      hasGaps: false,
    });
  };
  return { encodeFor: (schema, settings) => encode(schema, db, settings, dictionaryOf) };
}

/** Numbers the values of some lists as they arrive. One list has no repeats, and only the others go in a table. */
class NumberingAround implements Values {
  readonly ids = new Map<List, Int32Array>();
  readonly size: number;
  readonly #values: readonly Value[];
  readonly #others = new Numbering();
  /** For each of the others, its id. */
  readonly #idOf: Int32Array;

  constructor(known: Value[], lists: readonly List[]) {
    const others = this.#others;
    for (const list of new Set(lists)) {
      this.ids.set(list, list === known ? new Int32Array(list.length) : others.addAll(list));
    }
    this.#idOf = new Int32Array(others.values.length).fill(-1);
    if (others.values.length === 0) {
      const ids = this.ids.get(known)!;
      for (let at = 0; at < ids.length; at++) ids[at] = at;
      this.#values = known;
    } else {
      const values: Value[] = [];
      for (const [list, ids] of this.ids) {
        for (let at = 0; at < ids.length; at++) {
          const other = list === known ? others.find(list[at]) : ids[at]!;
          const id = other < 0 ? -1 : this.#idOf[other]!;
          ids[at] = id < 0 ? values.push(list[at]!) - 1 : id;
          if (other >= 0) this.#idOf[other] = ids[at]!;
        }
      }
      this.#values = values;
    }
    this.size = this.#values.length;
  }

  value(id: number): Value {
    return this.#values[id]!;
  }

  find(value: unknown): number {
    return this.#idOf[this.#others.find(value)] ?? this.#values.indexOf(value as Value);
  }
}
