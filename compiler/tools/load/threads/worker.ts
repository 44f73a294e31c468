/** A thread that cuts the pieces that it is sent, and answers in their order. */
import { workerData, type MessagePort } from "node:worker_threads";
import { tryCut, type Cut, type Cutter, type Recipe, type Snapshots } from "./cutter.js";

/** The thread takes its `depth` cutters in turn, so that as many cuts can be in use at once. */
export type WorkerData = Readonly<{ recipe: Recipe; depth: number; port: MessagePort }>;

async function opener(recipe: Recipe): Promise<() => Cutter<never, Cut>> {
  switch (recipe.format) {
    case "delimited": {
      const { blockScanner } = await import("../delimited/scanner.js");
      return () => blockScanner(recipe.dialect, recipe.grid);
    }
    case "jsonl": {
      const { blockParser } = await import("../json/block-parser.js");
      return () => blockParser(recipe.shape);
    }
    case "parquet": {
      const { chunkDecoder, openParquet } = await import("../formats/parquet-chunks.js");
      const parquet = await openParquet(recipe.path);
      return () => chunkDecoder(parquet, recipe.chains);
    }
  }
}

const { recipe, depth, port } = workerData as WorkerData;
const cutters = Array.from({ length: depth }, await opener(recipe));
let turn = 0;
let done = Promise.resolve();

port.on("message", ([sent, snapshots]: [unknown, Snapshots]) => {
  const cutter = cutters[turn++ % depth]!;
  const piece = sent instanceof Uint8Array ? Buffer.from(sent.buffer, 0, sent.length) : sent;
  done = done.then(async () => port.postMessage(await tryCut(cutter, piece as never, snapshots)));
});
port.postMessage("ready");
