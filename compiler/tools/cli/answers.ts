/** Picks the answers that the flags ask for, and prints them. */
import { LimitError, type Index, type Value } from "../../../runtime/index.js";
import { csvLines, jsonLines } from "./formats.js";
import type { Io } from "./io.js";
import { printLines } from "./output.js";
import type { RunFlags } from "./run-command.js";
import type { StatusLine } from "./status-line.js";
import { tableLines } from "./table.js";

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
  const show = (lines: Iterable<string>): Promise<void> => printLines(io, clearing(status, lines));

  if (format === "jsonl") return show(jsonLines(variables, answers));
  // With no column, the one answer would be a blank line.
  if (variables.length === 0) return show([String([...answers].length > 0)]);
  if (format === "csv") return show(csvLines(variables, answers, flags.raw ?? false));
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
  if (sample !== undefined) return index.sample(sample, { seed });
  // Plain iteration needs none of the tables that positions do.
  const rest = offset ? index.slice(offset) : index;
  return limit === undefined ? rest : take(rest, limit);
}

function* take<T>(items: Iterable<T>, limit: bigint): Generator<T> {
  let left = Number(limit);
  if (left === 0) return;
  for (const item of items) {
    yield item;
    if (--left === 0) return;
  }
}

/** Finding an answer may build a table, whose progress must be gone before the answer is shown. */
function* clearing(status: StatusLine, lines: Iterable<string>): Generator<string> {
  for (const line of lines) {
    status.clear();
    yield line;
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
