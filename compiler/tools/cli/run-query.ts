/** `fo2ts run`: compiles the query, and calls the emitted module as an app would. */
import { borrow, type Index, type Value } from "../../../runtime/index.js";
import { checkSource, compile, type Query } from "../../facade.js";
import { instantiate } from "../instantiate.js";
import { printAnswers } from "./answers.js";
import { checkDataFlags, loadData } from "./data.js";
import { UsageError } from "./failures.js";
import { say, type Io } from "./io.js";
import { print } from "./output.js";
import { readQueryFile, reportWarnings } from "./query-file.js";
import type { RunFlags } from "./run-command.js";
import { describeStats, Stopwatch } from "./stats.js";
import { StatusLine } from "./status-line.js";
import { parseTuple, type Tuple } from "./tuple-flag.js";

export async function runQuery(path: string, flags: RunFlags, io: Io): Promise<void> {
  checkDataFlags(path, flags);
  const stopwatch = new Stopwatch();
  const file = await readQueryFile(path, io);
  const { query } = checkSource(file.source, file.fileName, file);
  const tuples = readTuples(query, flags);
  const { code, warnings } = await compile(file.source, { ...file, prettier: false });
  reportWarnings(warnings, file, flags, io);
  const module = instantiate(code);
  stopwatch.lap("compile");

  const status = new StatusLine(io);
  const printResult = (result: bigint | boolean): Promise<void> => {
    status.clear();
    return print(io, `${result}\n`);
  };
  try {
    const data = await loadData(query, flags, io, status);
    const { db, options, schema, relations } = data;
    const [test, given] = [tuples.test?.(data), tuples.given?.(data)];
    stopwatch.lap("load");
    let index: Index<Value[]> | undefined;
    if (flags.count && !given) {
      // Counting alone can succeed on data whose tables for listing would not fit.
      await printResult(module.count(db, options));
    } else {
      const whole = module.prepare(db, options);
      index = given ? whole.given(...given) : whole;
      stopwatch.lap("prepare");
      if (flags.count) await printResult(index.count());
      else if (test) await printResult(index.test(...test));
      else await printAnswers({ index, variables: module.variables }, flags, io, status);
    }
    stopwatch.lap(flags.count ? "count" : "answer");
    if (flags.stats) {
      // `count` leaves no index to ask, so then the data alone is measured.
      const measured = index?.stats ?? borrow(schema, db, options).stats();
      for (const line of describeStats(relations, measured, stopwatch)) say(io, line);
    }
  } finally {
    status.clear();
  }
}

function readTuples(
  { head, order }: Query,
  { test, given, decimal, dateOrder }: RunFlags,
): Readonly<{ test?: Tuple; given?: Tuple }> {
  if (test !== undefined) {
    return {
      test: parseTuple(test, {
        name: "--test",
        variables: head,
        isPrefix: false,
        decimal,
        dateOrder,
      }),
    };
  }
  if (given === undefined) return {};
  if (!order) throw new UsageError("--given needs a query with order by");
  return {
    given: parseTuple(given, {
      name: "--given",
      variables: order,
      isPrefix: true,
      decimal,
      dateOrder,
    }),
  };
}
