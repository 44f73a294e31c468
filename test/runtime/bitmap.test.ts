import { expect, test } from "vitest";
import { distinctRows } from "../../runtime/bitmap.js";
import { generator } from "../support/generator.js";
import { range } from "../support/range.js";

test.each([[[7, 5]], [[1, 64]], [[33, 1, 31]], [[4, 3, 5]]])(
  "ids below %j come out distinct and in order",
  (spans) => {
    const random = generator(spans[0]);
    const rows = range(90).map(() => spans.map((span) => random(span)));
    const columns = spans.map((_, at) => Int32Array.from(rows, (row) => row[at]));
    const before = columns.map((column) => column.slice());
    const padded = (row) => row.map((id) => String(id).padStart(2)).join();
    const found = distinctRows(columns, spans);
    expect(range(found[0].length).map((row) => padded(found.map((ids) => ids[row])))).toEqual(
      [...new Set(rows.map(padded))].sort(),
    );
    expect(columns).toEqual(before);
  },
);

test("a key space far larger than the rows gets no bitmap", () => {
  const ids = Int32Array.from(range(100));
  expect(distinctRows([ids, ids], [100, 100])).toBeUndefined();
});
