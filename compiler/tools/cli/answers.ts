/** Picks the answers that the flags ask for, and prints them. */
import { LimitError, type Index, type Value } from "../../../runtime/index.js";
import { MAX_SAMPLE, positionDrawer } from "../../../runtime/random.js";
import { UsageError } from "./failures.js";
import { csvFormat, jsonFormat } from "./formats.js";
import { visible, type Io } from "./io.js";
import { LineEncoder, type LineFormat } from "./line-encoder.js";
import { inBatches, print, TextBatch } from "./output.js";
import type { RunFlags } from "./run-command.js";
import type { StatusLine } from "./status-line.js";

export type Result = Readonly<{ index: Index<Value[]>; variables: readonly string[] }>;

/** The table's two lines of heading, the total, and the prompts above and below. */
const linesAroundTable = 5;

export async function printAnswers(
  { index, variables }: Result,
  flags: RunFlags,
  io: Io,
  status: StatusLine,
): Promise<void> {
  const { isTTY, rows } = io.stdout;
  const format = flags.format ?? (isTTY ? "table" : "csv");
  const answers = select(index, flags);
  // A header waits for the first answer, so that a failure to find one prints nothing.
  const printAll = async (batches: Iterable<string | Buffer>, header = ""): Promise<void> => {
    for (const batch of batches) {
      // Finding an answer may build a table, whose progress must be gone before the answer is shown.
      status.clear();
      if (header) await print(io, header);
      header = "";
      await print(io, batch);
    }
  };
  const show = (lines: Iterable<string>): Promise<void> =>
    printAll(inBatches(lines, new TextBatch()));
  const encode = (format: LineFormat): Promise<void> =>
    printAll(inBatches(answers, new LineEncoder(format)), format.header);
  const escape = isTTY ? visible : (text: string): string => text;

  if (format === "jsonl") return encode(jsonFormat(variables, escape));
  // With no column, the one answer would be a blank line.
  if (variables.length === 0) return show([String([...answers].length > 0)]);
  if (format === "csv") return encode(csvFormat(variables, flags.raw ?? false, escape));
  // Measuring the width of text takes a package that is slow to load.
  const { tableLines } = await import("./table.js");
  if (!isTTY || flags.limit !== undefined || flags.sample !== undefined) {
    return show(tableLines(variables, answers));
  }
  const room = Math.max(1, (rows || 24) - linesAroundTable);
  const first = [...take(answers, BigInt(room + 1))];
  await show(tableLines(variables, first.slice(0, room)));
  const isAll = first.length <= room;
  const total = isAll && !flags.offset ? BigInt(first.length) : tryCount(index);
  const amount = `${total?.toLocaleString("en") ?? "many"} ${total === 1n ? "answer" : "answers"}`;
  status.say(isAll ? amount : `${room} of ${amount}; for more, pass --limit or --format csv`);
}

function select(
  index: Index<Value[]>,
  { sample, seed, offset, limit }: RunFlags,
): Iterable<Value[]> {
  if (sample !== undefined) return draw(index, sample, seed);
  // Plain iteration needs none of the tables that positions do.
  const rest = offset ? index.slice(offset) : index;
  return limit === undefined ? rest : take(rest, limit);
}

/** The answers of `index.sample`, but each as soon as it is drawn. */
function* draw(index: Index<Value[]>, size: number, seed: string | undefined): Generator<Value[]> {
  const count = index.count();
  if (size > MAX_SAMPLE && count > MAX_SAMPLE) {
    const most = MAX_SAMPLE.toLocaleString("en");
    throw new UsageError(
      `--sample draws at most ${most} answers; for more, use --offset and --limit`,
    );
  }
  const next = positionDrawer(count, seed);
  for (let drawn = 0; drawn < size && drawn < count; drawn++) yield index.at(next())!;
}

function* take<T>(items: Iterable<T>, limit: bigint): Generator<T> {
  let left = Number(limit);
  if (left === 0) return;
  for (const item of items) {
    yield item;
    if (--left === 0) return;
  }
}

/** The total is a courtesy: answers that could be listed are not lost to a count that does not fit. */
function tryCount(index: Index<Value[]>): bigint | undefined {
  try {
    return index.count();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
