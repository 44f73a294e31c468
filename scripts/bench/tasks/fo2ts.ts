import type { Index, Schema } from "../../../dist/runtime/index.js";
import { makeDatabase, type GraphSpec } from "../graph.js";
import { repeatedly, type Timing } from "./measure.js";

type Module<Answer extends (number | string)[]> = Readonly<{
  schema: Schema;
  prepare(db: object): Index<Answer>;
  count(db: object): bigint;
}>;

/** `module` is the URL of a generated module. */
export type OnGraph = Readonly<{ module: string; graph: GraphSpec }>;

export type Action =
  | Readonly<{ kind: "count" | "prepare-and-count" | "list" | "first" }>
  | Readonly<{ kind: "page"; offset: number; size: number }>;

export function importModule<Answer extends (number | string)[] = [number, number]>(
  url: string,
): Promise<Module<Answer>> {
  return import(url) as Promise<Module<Answer>>;
}

function checksum(index: Index<[number, number] | [string, string]>, isText: boolean): number {
  // The engine boxes a captured sum once it leaves the small integers, and the benchmark would time
  // that. So the sum is kept in two parts.
  let low = 0;
  let high = 0;
  if (isText) {
    (index as Index<[string, string]>).forEach((x, y) => {
      low += x.length + y.length;
      if (low < 1 << 29) return;
      high += low;
      low = 0;
    });
  } else {
    (index as Index<[number, number]>).forEach((x, y) => {
      low += x ^ y;
      if (low < 1 << 29) return;
      high += low;
      low = 0;
    });
  }
  return high + low;
}

/** Every run starts from the input columns, so loading is part of its time. */
export async function query(input: OnGraph & { action: Action }): Promise<Timing> {
  const { module, graph, action } = input;
  const { prepare, count } = await importModule(module);
  const db = makeDatabase(graph);
  return repeatedly(() => {
    switch (action.kind) {
      case "count":
        return count(db);
      case "prepare-and-count":
        return prepare(db).count();
      case "list":
        return checksum(prepare(db), graph.ids === "string");
      case "first": {
        const index = prepare(db);
        const [first] = index;
        return first !== undefined && index.test(...first);
      }
      case "page":
        return [...prepare(db).slice(action.offset, action.offset + action.size)];
    }
  });
}
