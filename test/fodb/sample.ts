/** A small database with every kind of sort, column and value. `version-1.fodb` was written from it. */
import { borrow, type Dataset, type Schema } from "../../runtime/index.js";

export const schema = {
  sorts: {
    Id: "number",
    Real: "number",
    Name: "string",
    Word: "string",
    Big: "bigint",
    Day: "date",
    Time: "timestamp",
    Element: "element",
    Unused: "string",
  },
  relations: {
    Person: {
      sorts: ["Id", "Name", "Id", "Day"],
      columns: ["id", "name", "boss", undefined],
      optional: [false, false, true, true],
      key: [true, false, false, false],
    },
    Reading: { sorts: ["Real", "Big", "Time"] },
    Tag: { sorts: ["Element", "Word"] },
    Nobody: { sorts: ["Id"] },
    Yes: { sorts: [] },
    No: { sorts: [] },
  },
  constants: { Big: [2n ** 70n], Real: [Infinity], Word: ["\udc00"] },
  ordered: true,
} as const satisfies Schema;

export const db = {
  Person: [
    [-5000, "Zoë", null, "1999-12-31"],
    [-4998, "", -5000, null],
    [-4997, "a\0b", -5000, "2026-03-01"],
  ],
  Reading: [
    [0.1, -(10n ** 30n), "2026-03-01T09:30:00.000Z"],
    [-Infinity, 0n, "0001-01-01T00:00:00.000Z"],
    [5e-324, 2n ** 64n, "2026-03-01T09:30:00.000Z"],
    [2 ** 53 - 1, 0n, "2026-03-01T09:30:00.001Z"],
  ],
  Tag: [
    [1, "\ud800"],
    ["1", "😀"],
    ["n1", "\ufeff"],
  ],
  Nobody: [],
  Yes: [[]],
  No: [],
};

/** Every row of every relation, as a module of this schema sees it. */
export function rowsOf(data: Dataset, of: Schema = schema): Record<string, unknown[][]> {
  const store = borrow(of, data);
  const rows = (name: string): unknown[][] => {
    const { size, columns, layout } = store.relation(name);
    if (columns.length === 0) return size > 0 ? [[]] : [];
    const cell = (id: number, at: number) => (id < 0 ? null : layout.sorts[at]!.value(id));
    return Array.from({ length: size }, (_, row) => columns.map((ids, at) => cell(ids[row]!, at)));
  };
  return Object.fromEntries(Object.keys(of.relations).map((name) => [name, rows(name)]));
}
