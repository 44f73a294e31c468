import type { Rows } from "./views.js";

/** The rows of these columns of ids. */
export function rowsIn(columns: readonly Int32Array[], size: number): Rows {
  return {
    size,
    forEach(visit) {
      const ids = columns.map(() => 0);
      for (let row = 0; row < size; row++) {
        for (let at = 0; at < ids.length; at++) ids[at] = columns[at]![row]!;
        visit(ids);
      }
    },
    tally(column, counts) {
      const ids = columns[column]!;
      for (let row = 0; row < size; row++) counts[ids[row]!]!++;
    },
  };
}
