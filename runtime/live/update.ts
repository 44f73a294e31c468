/** One update, all or nothing: the given rows change, and then each table in the order of the plan. */
import type { CheckedRows, Input } from "./input.js";
import type { TableChange } from "./journal.js";
import type { LiveStore } from "./store.js";
import { TupleSet } from "./tuple-set.js";

export type Edit = Readonly<{ input: Input; rows: CheckedRows }>;

/** Undefined if the data is as it was. The changes are listed only for the `trace` option. */
export function applyUpdate(
  store: LiveStore,
  deletions: readonly Edit[],
  insertions: readonly Edit[],
): readonly TableChange[] | undefined {
  const { journal, derived } = store;
  journal.isOpen = true;
  try {
    const hasChanged = edit(deletions, insertions);
    for (const table of derived) table.refresh();
    if (!hasChanged) return undefined;
    return store.options.trace ? journal.changes() : [];
  } catch (error) {
    for (const table of derived) table.cancel();
    journal.undo();
    throw error;
  } finally {
    journal.close();
    for (const sort of store.sorts) sort.releaseUnused();
  }
}

/** Whether the data differs afterwards. A row that is deleted and inserted again makes no difference. */
function edit(deletions: readonly Edit[], insertions: readonly Edit[]): boolean {
  const deleted = insertions.length > 0 && deletions.length > 0 && new Map<Input, TupleSet>();
  let differences = 0;
  for (const { input, rows } of deletions) {
    const gone = deleted && new TupleSet(input.relation.sorts.length);
    if (gone) deleted.set(input, gone);
    for (let row = 0; row < rows.size; row++) {
      const ids = input.delete(rows.at(row));
      if (ids === undefined) continue;
      differences++;
      if (gone) gone.add(ids);
    }
  }
  for (const { input, rows } of insertions) {
    const gone = deleted && deleted.get(input);
    for (let row = 0; row < rows.size; row++) {
      const ids = input.insert(rows.at(row), row + 1);
      if (ids !== undefined) differences += gone && gone.find(ids) >= 0 ? -1 : 1;
    }
  }
  return differences > 0;
}
