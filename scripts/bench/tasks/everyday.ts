import type * as runtime from "../../../dist/runtime/index.js";
import { importBuilt } from "./built.js";
import { importModule } from "./fo2ts.js";
import { briefly, check, once, peakMemory, type Timing } from "./measure.js";
import { readRows, type Table } from "./tsv.js";

/** `module` is the URL of a generated module. */
type OnTables = Readonly<{ module: string; tables: readonly Table[] }>;

const PAGE = 20;

const databaseOf = (tables: readonly Table[]): object =>
  Object.fromEntries(tables.map((table) => [table.name, readRows(table)]));

/** As columns, which are quick to encode again and again, and leave a small heap. */
function columnsOf(table: Table): object {
  const rows = readRows(table);
  const columns = table.columns.map(({ isText }, at) => {
    const cells = rows.map((row) => row[at]!);
    const fits = !isText && cells.every((cell) => cell === ((cell as number) | 0));
    return fits ? new Int32Array(cells as number[]) : cells;
  });
  return { columns };
}

/**
 * Each run has a new dataset, so it builds every index that it reads. No collection is forced between
 * runs: V8 would then drop its optimised code, and each run would be cold.
 */
export async function countDataset({ module, tables }: OnTables): Promise<Timing> {
  const { count, schema } = await importModule(module);
  // The build of the runtime that Node gives the module.
  const { Dataset } = await importBuilt<typeof runtime>("commonjs/index.mjs");
  const db = Object.fromEntries(tables.map((table) => [table.name, columnsOf(table)]));
  return briefly(() => {
    const data = Dataset.from(db, [schema]);
    return () => count(data);
  });
}

export type Page = Readonly<{ time: number; peak: number }>;

/** One cold run, from arrays of rows. */
export async function firstPage(input: OnTables & { answers: number | undefined }): Promise<Page> {
  const { prepare } = await importModule(input.module);
  const db = databaseOf(input.tables);
  const { value, time } = await once(() => {
    const index = prepare(db);
    return { index, page: [...index.slice(0, PAGE)] };
  });
  const peak = peakMemory();
  const { index, page } = value;
  const size = Math.min(PAGE, input.answers ?? page.length);
  check(page.length === size, `the page has ${page.length} rows, not ${size}`);
  check(new Set(page.map((row) => JSON.stringify(row))).size === size, "the page repeats a row");
  check(
    page.every((row) => index.test(...row)),
    "a row of the page fails the test",
  );
  return { time, peak };
}
