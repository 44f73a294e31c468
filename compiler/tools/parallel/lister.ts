/** A thread that lists answers. It prepares an index of its own, over bytes that all threads share. */
import { createHash } from "node:crypto";
import { Tinypool } from "tinypool";
import { Dataset, type Index, type Options, type Value } from "../../../runtime/index.js";
import { placeFile } from "../cli/atomic-file.js";
import { lineFormat, type LineStyle } from "../cli/formats.js";
import { LineEncoder } from "../cli/line-encoder.js";
import { FILE_BATCH, inBatches, withHeader } from "../cli/output.js";
import { evaluate } from "../evaluate.js";
import { serve } from "./pool.js";
import { answersIn, type Range } from "./range.js";

/** What every thread of a pool is given as it starts. */
export type Recipe = Readonly<{
  /** A dataset, in a `SharedArrayBuffer`. */
  bytes: Uint8Array;
  options: Omit<Options, "onProgress">;
  given?: readonly Value[] | undefined;
  style: LineStyle;
}>;

/** The module comes with each task, so that a thread can start before it has been compiled. */
export type Scripted = Readonly<{ script: string }>;

export type Piece = Readonly<{ lines: Uint8Array; rows: number }>;

export type Written = Readonly<{ bytes: number; sha256: string }>;

type Prepared = Readonly<{ index: Index<Value[]>; header: string; encoder: LineEncoder }>;

let prepared: Prepared | undefined;

/** It is the first task that prepares, so that a failure has a caller to go to. */
function prepare({ script }: Scripted): Prepared {
  if (prepared) return prepared;
  const { bytes, options, given, style } = Tinypool.workerData as Recipe;
  const module = evaluate(script);
  const whole = module.prepare(Dataset.fromBytes(bytes), options);
  const format = lineFormat(style, module.variables);
  const index = given ? whole.given(...given) : whole;
  return (prepared = { index, header: format.header, encoder: new LineEncoder(format) });
}

const count = (task: Scripted): bigint => prepare(task).index.count();

/**
 * The lines of a range, or of its first rows if they fill half of `room`, which is shared memory. They
 * are put there unless the last is too long.
 */
function encode(range: Scripted & Range & Readonly<{ room: Uint8Array }>): Piece {
  const { index, encoder } = prepare(range);
  const { room } = range;
  const mostBytes = room.length / 2;
  let rows = 0;
  for (const answer of answersIn(index, range)) {
    encoder.add(answer);
    rows++;
    if (encoder.length > mostBytes) break;
  }
  const lines = encoder.take();
  if (lines.length > room.length) return { lines: new Uint8Array(lines), rows };
  room.set(lines);
  return { lines: room.subarray(0, lines.length), rows };
}

/** Writes a range as a whole file, with its header. */
async function write(
  file: Scripted & Range & Readonly<{ path: string; drafts: string }>,
): Promise<Written> {
  const { index, header, encoder } = prepare(file);
  const hash = createHash("sha256");
  let bytes = 0;
  async function* chunks(): AsyncGenerator<string | Uint8Array> {
    const batches = inBatches(answersIn(index, file), encoder, FILE_BATCH);
    for await (const chunk of withHeader(header, batches)) {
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
