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

export type SortColumn = Readonly<{
  origin: string;
  values: Int32Array | (Value | null)[];
  proposal: LoadedRelation["proposals"][number];
}>;

export function columnsOfSort(relations: readonly Loaded[], sort: string): SortColumn[] {
  return relations.flatMap(({ target, file, columns, proposals }) =>
    columns.flatMap((column, at) =>
      target.columns[at]!.sort === sort
        ? [
            {
              origin: `${target.name} (${file})`,
              values: valuesOf(column),
              proposal: proposals[at],
            },
          ]
        : [],
    ),
  );
}

/** Changes the relations' values in place. */
export function reconcile(
  schema: Schema,
  relations: readonly Loaded[],
  warn: (message: string) => void,
): void {
  for (const [sort, type] of Object.entries(schema.sorts)) {
    if (!holdsText(type)) continue;
    const constants = own(schema.constants, sort) ?? [];
    const columns = columnsOfSort(relations, sort);
    const lists = columns.map(({ values }) => values).filter((values) => Array.isArray(values));
    mergeTwins(lists, constants);
    if (type === "string") continue;
    settleNumbers(
      columns.flatMap(({ proposal }) => proposal ?? []),
      [...lists, constants],
      warn,
    );
    const warning = findLookAlikes([...columns, { origin: "the query", values: constants }]);
    if (warning) warn(warning);
  }
}
