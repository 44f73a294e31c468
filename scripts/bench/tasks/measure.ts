/** Clocks and gauges for a child process. Times are in milliseconds and sizes in bytes. */
import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { send } from "./channel.js";

export type Timing = Readonly<{
  result: string;
  /** The first run in the process. */
  cold: number;
  /** Of the runs after the first, or the first if it was too slow to repeat. */
  median: number;
  /** The peak resident size of the process, at the end of the first run. */
  peak: number;
  /** How far that peak is above the resident size before the run. */
  growth: number;
}>;

const MOST_REPEATS = 9;
const LEAST_REPEATS = 3;
const REPEAT_FOR = 1500;
const TOO_SLOW_TO_REPEAT = 2500;

export function peakMemory(): number {
  // On Linux, getrusage also counts what the parent held when it forked.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

/** The heap and the array buffers, after a full collection. */
export async function liveBytes(): Promise<number> {
  // Buffers are freed by another thread, some time after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    gc!();
    await setTimeout(50);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Sorts `values` in place. */
export function quantile(values: Float64Array, fraction: number): number {
  return values.sort()[Math.min(values.length - 1, Math.floor(values.length * fraction))]!;
}

/** How the message of a failed check starts. */
export const WRONG_ANSWER = "wrong answer";

export function check(condition: boolean, fault: string): void {
  if (!condition) throw new Error(`${WRONG_ANSWER}: ${fault}`);
}

/** Times one run, which the harness ends at the time-out. */
export async function once<T>(run: () => T | Promise<T>): Promise<{ value: T; time: number }> {
  send({ kind: "started" });
  const start = performance.now();
  const value = await run();
  const time = performance.now() - start;
  send({ kind: "stopped" });
  return { value, time };
}

/** Times a cold run and its repeats. Results are compared as text. */
export function repeatedly(run: () => unknown, tooSlow = TOO_SLOW_TO_REPEAT): Promise<Timing> {
  return timeRuns(() => run, tooSlow, REPEAT_FOR);
}

/** The same with fewer repeats, for a long list of queries. `setUp` makes each run, off the clock. */
export function briefly(setUp: () => () => unknown): Promise<Timing> {
  return timeRuns(setUp, 1000, 500);
}

async function timeRuns(
  setUp: () => () => unknown,
  tooSlow: number,
  repeatFor: number,
): Promise<Timing> {
  const before = process.memoryUsage.rss();
  const { value, time: cold } = await once(setUp());
  const peak = peakMemory();
  const result = String(value);
  const times: number[] = [];
  const start = performance.now();
  while (cold < tooSlow && times.length < MOST_REPEATS) {
    const repeat = await once(setUp());
    check(String(repeat.value) === result, "two runs differ");
    times.push(repeat.time);
    const isEnough = performance.now() - start > repeatFor && times.length >= LEAST_REPEATS;
    if (isEnough && times.length % 2 === 1) break;
  }
  const median = times.length > 0 ? quantile(Float64Array.from(times), 0.5) : cold;
  return { result, cold, median, peak, growth: peak - before };
}
