import { DuckDBInstance, type DuckDBConnection } from "@duckdb/node-api";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { briefly, repeatedly, type Timing } from "./measure.js";
import type { PeerInput } from "./peer.js";
import type { Table } from "./tsv.js";

async function connect(folder: string): Promise<DuckDBConnection> {
  const instance = await DuckDBInstance.create(":memory:", {
    threads: String(availableParallelism()),
    temp_directory: join(folder, "spill"),
  });
  return instance.connect();
}

export async function query({ folder, isText, text }: PeerInput): Promise<Timing> {
  const connection = await connect(folder);
  const type = isText ? "VARCHAR NOT NULL" : "INTEGER NOT NULL";
  const tables = { E: `x ${type}, y ${type}`, Blue: `x ${type}`, Red: `x ${type}` };
  for (const [table, columns] of Object.entries(tables)) {
    const file = join(folder, `${table}.csv`).replaceAll("'", "''");
    await connection.run(`CREATE TABLE ${table} (${columns})`);
    await connection.run(`COPY ${table} FROM '${file}' (HEADER false)`);
  }
  await connection.run("ANALYZE");
  return repeatedly(async () => (await connection.runAndReadAll(text)).getRows());
}

/** `folder` is only for what DuckDB spills. */
export async function queryTables(input: {
  tables: readonly Table[];
  text: string;
  folder: string;
}): Promise<Timing> {
  const connection = await connect(input.folder);
  for (const table of input.tables) await load(connection, table);
  await connection.run("ANALYZE");
  return briefly(() => async () => (await connection.runAndReadAll(input.text)).getRows());
}

/** Integers get 32 bits where they fit. */
async function load(connection: DuckDBConnection, { name, file, columns }: Table): Promise<void> {
  const declare = (types: readonly string[]): string =>
    columns.map((column, at) => `"${column.name}" ${types[at]} NOT NULL`).join(", ");
  const types = columns.map(({ isText }): string => (isText ? "VARCHAR" : "BIGINT"));
  await connection.run(`CREATE TABLE loading (${declare(types)})`);
  await connection.run(
    `COPY loading FROM '${file.replaceAll("'", "''")}' (HEADER true, DELIMITER '\t', QUOTE '')`,
  );
  for (const [at, column] of columns.entries()) {
    if (column.isText) continue;
    const wide = await connection.runAndReadAll(
      `FROM loading WHERE abs("${column.name}") >= 2 ** 31 LIMIT 1`,
    );
    if (wide.getRows().length === 0) types[at] = "INTEGER";
  }
  await connection.run(`CREATE TABLE "${name}" (${declare(types)})`);
  await connection.run(`INSERT INTO "${name}" FROM loading`);
  await connection.run("DROP TABLE loading");
}
