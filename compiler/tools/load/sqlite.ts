/** SQLite tables and views. The engine works on a copy in memory, and never touches the file. */
import { realpath, stat } from "node:fs/promises";
import type { Database, SqlValue } from "sql.js";
import type { Cell } from "./cells.js";
import { LoadError, reasonOf } from "./load-error.js";
import type { Job } from "./options.js";
import { RelationBuilder, type LoadedRelation } from "./relation-builder.js";
import { findName, listNames, selectColumns } from "./select-columns.js";
import { collect, type Input } from "./streams.js";

export const sqliteSignature = "SQLite format 3\0";

/** The engine's memory is addressed with 32 bits. */
const largestFile = 2 ** 31 - 1;

/** sql.js takes a second argument that its published types lack. */
type ExactStatement = { get(values: null, config: { useBigInt: true }): (SqlValue | bigint)[] };

export async function readSqlite(jobs: readonly Job[], input: Input): Promise<LoadedRelation[]> {
  const { file } = input;
  await refuseUnsavedChanges(file);
  const chunks = await collect(input.bytes);
  if (chunks.reduce((sum, chunk) => sum + chunk.length, 0) > largestFile) {
    throw new LoadError({ file }, "is larger than 2 GB; export its tables as CSV");
  }
  const { default: initialize } = await import("sql.js");
  const database = new (await initialize()).Database(Buffer.concat(chunks));
  try {
    return jobs.map((job) => readTable(job, database));
  } catch (error) {
    if (error instanceof LoadError) throw error;
    throw new LoadError({ file }, `SQLite cannot read it: ${reasonOf(error)}`);
  } finally {
    database.close();
  }
}

/** While a log beside it is in use, the file alone lacks rows or has some that were never committed. */
async function refuseUnsavedChanges(file: string): Promise<void> {
  const path = await realpath(file).catch(() => file);
  for (const log of [`${path}-wal`, `${path}-journal`]) {
    if ((await stat(log).catch(() => undefined))?.size) {
      throw new LoadError(
        { file },
        `part of the database may be in ${log}; close the program that uses it, or read a copy made with VACUUM INTO`,
      );
    }
  }
}

function readTable(job: Job, database: Database): LoadedRelation {
  const [listing] = database.exec("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')");
  const tables = listing?.values.map(([name]) => String(name)) ?? [];
  const [table, another] = findName(job.target.name, tables).map((at) => tables[at]);
  if (table === undefined || another !== undefined) {
    const problem = `has no one table or view for the relation ${job.target.name}; it has ${listNames(tables)}`;
    throw new LoadError({ file: job.file }, problem);
  }
  const statement = database.prepare(`SELECT * FROM "${table.replaceAll('"', '""')}"`);
  const header = statement.getColumnNames();
  const tableJob = { ...job, file: `${job.file}, table ${table}` };
  const builder = new RelationBuilder(
    tableJob,
    selectColumns(tableJob, { width: header.length, header }),
  );
  for (let row = 1; statement.step(); row++) {
    const values = (statement as ExactStatement).get(null, { useBigInt: true });
    builder.add(values.map(toCell), undefined, row);
  }
  return builder.finish();
}

function toCell(value: SqlValue | bigint): Cell | null {
  if (value === null) return null;
  if (typeof value === "string") return { kind: "text", text: value };
  if (typeof value === "object") return { kind: "other", text: "a blob" };
  return { kind: "numeral", text: String(value) };
}
