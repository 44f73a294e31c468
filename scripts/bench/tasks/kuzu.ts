import kuzu from "kuzu";
import { availableParallelism } from "node:os";
import { repeatedly, type Timing } from "./measure.js";
import type { PeerInput } from "./peer.js";

export async function query({ folder, text }: PeerInput): Promise<Timing> {
  const connection = new kuzu.Connection(new kuzu.Database(":memory:"), availableParallelism());
  const run = async (statement: string): Promise<unknown[][]> => {
    const [result] = [await connection.query(statement)].flat();
    const rows = await result!.getAll();
    result!.close();
    return rows.map((row) => Object.values(row));
  };
  await run("CREATE NODE TABLE Node(id INT64 PRIMARY KEY, blue BOOLEAN, red BOOLEAN)");
  await run("CREATE REL TABLE E(FROM Node TO Node)");
  for (const table of ["Node", "E"]) {
    await run(`COPY ${table} FROM ${JSON.stringify(`${folder}/${table}.csv`)} (HEADER = false)`);
  }
  return repeatedly(() => run(text));
}
