import Database from "better-sqlite3";
import { createReadStream } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { repeatedly, type Timing } from "./measure.js";
import type { PeerInput } from "./peer.js";

export async function query({ folder, text }: PeerInput): Promise<Timing> {
  const db = new Database(":memory:");
  db.exec(`
    PRAGMA threads = ${availableParallelism()};
    PRAGMA temp_store = MEMORY;
    CREATE TABLE E (x INTEGER NOT NULL, y INTEGER NOT NULL, PRIMARY KEY (x, y)) WITHOUT ROWID;
    CREATE TABLE Blue (x INTEGER PRIMARY KEY);
    CREATE TABLE Red (x INTEGER PRIMARY KEY);
    BEGIN`);
  for (const [table, slots] of Object.entries({ E: "?, ?", Blue: "?", Red: "?" })) {
    const insert = db.prepare(`INSERT INTO ${table} VALUES (${slots})`);
    for await (const line of createInterface(createReadStream(join(folder, `${table}.csv`)))) {
      insert.run(line.split(",").map(Number));
    }
  }
  db.exec("COMMIT; CREATE INDEX backwards ON E (y, x); ANALYZE");
  return repeatedly(() => db.prepare(text).raw().all());
}
