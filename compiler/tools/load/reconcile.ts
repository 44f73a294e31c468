/** The rules that need all of a sort's values at once: across columns, files and the query. */
import type { Schema, Value } from "../../../runtime/index.js";
import { own } from "../../../runtime/schema.js";
import type { Target } from "./options.js";
import { holdsText } from "./values/cells.js";
import { valuesOf } from "./values/column.js";
import { findLookAlikes } from "./values/look-alikes.js";
import type { LoadedRelation } from "./values/relation-builder.js";
import { mergeTwins } from "./values/twins.js";
import { settleNumbers } from "./values/untyped-numbers.js";

export type Loaded = LoadedRelation & Readonly<{ target: Target; file: string }>;

export type SortValues = Readonly<{ origin: string; values: Int32Array | (Value | null)[] }>;

/** The lists that hold a sort's values, each once. */
export function valuesOfSort(relations: readonly Loaded[], sort: string): SortValues[] {
  return relations.flatMap(({ target, file, columns }) => {
    const lists = columns.filter((_, at) => target.columns[at]!.sort === sort).map(valuesOf);
    return [...new Set(lists)].map((values) => ({ origin: `${target.name} (${file})`, values }));
  });
}

/** Changes the relations' values in place. */
export function reconcile(
  schema: Schema,
  relations: readonly Loaded[],
  warn: (message: string) => void,
): void {
  const plain = new Set<unknown>();
  for (const column of relations.flatMap(({ columns }) => columns)) {
    if (column instanceof Int32Array || column.isPlain) plain.add(valuesOf(column));
  }
  const isPlain = (list: unknown): boolean => plain.has(list);
  for (const [sort, type] of Object.entries(schema.sorts)) {
    if (!holdsText(type)) continue;
    const constants = own(schema.constants, sort) ?? [];
    const columns = valuesOfSort(relations, sort);
    const lists = columns.map(({ values }) => values).filter((values) => Array.isArray(values));
    mergeTwins(lists, constants, isPlain);
    if (type === "string") continue;
    settleNumbers(
      relations.flatMap(({ proposals }) =>
        proposals.filter(({ values }) => lists.includes(values)),
      ),
      [...lists, constants],
      warn,
    );
    const warning = findLookAlikes(
      [...columns, { origin: "the query", values: constants }],
      isPlain,
    );
    if (warning) warn(warning);
  }
}
