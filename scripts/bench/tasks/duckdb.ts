import { DuckDBInstance } from "@duckdb/node-api";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { repeatedly, type Timing } from "./measure.js";
import type { PeerInput } from "./peer.js";

export async function query({ folder, isText, text }: PeerInput): Promise<Timing> {
  const instance = await DuckDBInstance.create(":memory:", {
    threads: String(availableParallelism()),
    temp_directory: join(folder, "spill"),
  });
  const connection = await instance.connect();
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
