/** Takes the statistics of a database, for the planner. It is one pass over each column. */
import { borrow } from "../runtime/index.js";
import type { Query } from "./check/query.js";
import { schemaOf } from "./check/schema.js";
import type { ColumnStatistics, Statistics } from "./decompose/statistics.js";

/**
 * `db` is as for `prepare`. The result depends on neither the order of its rows nor their ids.
 * @throws DataError
 */
export function measureData(query: Query, db: object): Statistics {
  const store = borrow(schemaOf(query), db);
  return new Map(
    query.relations.map(({ name }) => {
      const { size, columns, layout } = store.relation(name);
      const measured = columns.map((ids, at) => measureColumn(ids, layout.sorts[at]!.span));
      return [name, { rows: size, columns: measured, isMeasured: true }];
    }),
  );
}

function measureColumn(ids: Int32Array, span: number): ColumnStatistics {
  // A missing cell is -1, and has the first slot.
  const counts = new Int32Array(span + 1);
  for (let row = 0; row < ids.length; row++) counts[ids[row]! + 1]!++;
  let [distinct, largest, pairs] = [0, 0, 0];
  for (let slot = 1; slot <= span; slot++) {
    const count = counts[slot]!;
    distinct += Math.sign(count);
    largest = Math.max(largest, count);
    pairs += count * count;
  }
  return { distinct, largest, typical: pairs / Math.max(1, ids.length - counts[0]!) };
}
