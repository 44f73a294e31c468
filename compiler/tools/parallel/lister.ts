/** A thread that lists answers. It prepares an index of its own, over bytes that all threads share. */
import { createHash } from "node:crypto";
import { Tinypool } from "tinypool";
import { Dataset, type Index, type Options, type Value } from "../../../runtime/index.js";
import { placeFile } from "../cli/atomic-file.js";
import { lineFormat, type LineStyle } from "../cli/formats.js";
import { LineEncoder } from "../cli/line-encoder.js";
import { inBatches, withHeader } from "../cli/output.js";
import { evaluate } from "../evaluate.js";
import { moving, serve } from "./pool.js";
import { answersIn, type Range } from "./range.js";

/** What every thread of a pool is given. */
export type Recipe = Readonly<{
  script: string;
  /** A dataset, in a `SharedArrayBuffer`. */
  bytes: Uint8Array;
  options: Omit<Options, "onProgress">;
  given?: readonly Value[] | undefined;
  style: LineStyle;
}>;

export type Piece = Readonly<{ lines: Uint8Array; rows: number }>;

export type Written = Readonly<{ bytes: number; sha256: string }>;

type Prepared = Readonly<{ index: Index<Value[]>; header: string; encoder: LineEncoder }>;

let prepared: Prepared | undefined;

/** It is the first task that prepares, so that a failure has a caller to go to. */
function prepare(): Prepared {
  if (prepared) return prepared;
  const { script, bytes, options, given, style } = Tinypool.workerData as Recipe;
  const module = evaluate(script);
  const whole = module.prepare(Dataset.fromBytes(bytes), options);
  const format = lineFormat(style, module.variables);
  const index = given ? whole.given(...given) : whole;
  return (prepared = { index, header: format.header, encoder: new LineEncoder(format) });
}

const count = (): bigint => prepare().index.count();

/** The lines of a range, or of its first rows if they pass `mostBytes`. */
function encode(range: Range & Readonly<{ mostBytes: number }>): Piece {
  const { index, encoder } = prepare();
  let rows = 0;
  for (const answer of answersIn(index, range)) {
    encoder.add(answer);
    rows++;
    if (encoder.length > range.mostBytes) break;
  }
  const lines = new Uint8Array(encoder.take());
  return moving({ lines, rows }, lines.buffer);
}

/** Writes a range as a whole file, with its header. */
async function write(file: Range & Readonly<{ path: string; drafts: string }>): Promise<Written> {
  const { index, header, encoder } = prepare();
  const hash = createHash("sha256");
  let bytes = 0;
  async function* chunks(): AsyncGenerator<string | Uint8Array> {
    for await (const chunk of withHeader(header, inBatches(answersIn(index, file), encoder))) {
      hash.update(chunk);
      bytes += Buffer.byteLength(chunk);
      yield chunk;
    }
  }
  // A listing that failed may have left lines behind.
  encoder.take();
  await placeFile(file.path, chunks(), file.drafts);
  return { bytes, sha256: hash.digest("hex") };
}

const tasks = { count, encode, write };

export type ListerTasks = typeof tasks;

export default serve(tasks);
