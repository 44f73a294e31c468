/** Figures as the cells of Markdown tables. */
import type { Outcome } from "./isolate.js";
import type { Timing } from "./tasks/measure.js";

export type Timed = Outcome<Timing> | undefined;

export const whole = (value: number | bigint): string => value.toLocaleString("en");

export const rounded = (value: number): string =>
  value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const megabytes = (bytes: number): string => `${whole(Math.round(bytes / 1e6))} MB`;

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${rounded(milliseconds / 1000)} s`;
  if (milliseconds >= 1) return `${rounded(milliseconds)} ms`;
  if (milliseconds >= 1e-3) return `${rounded(milliseconds * 1e3)} µs`;
  return `${rounded(milliseconds * 1e6)} ns`;
}

export function cell<T>(outcome: Outcome<T> | undefined, show: (value: T) => string): string {
  if (outcome === undefined) return "not run";
  if (outcome.kind === "done") return show(outcome.value);
  return outcome.kind === "timeout" ? "timed out" : "**failed**";
}

export function time(outcome: Timed, which: "median" | "cold" = "median"): string {
  if (outcome?.kind === "timeout") return `over ${duration(outcome.limit)}`;
  return cell(outcome, (timing) => duration(timing[which]));
}

/** The peer's time over that of fo2ts: a lower bound if the peer timed out. */
export function speedup(ours: Timed, theirs: Timed): number | undefined {
  if (ours?.kind !== "done" || theirs === undefined || theirs.kind === "failed") return undefined;
  return (theirs.kind === "done" ? theirs.value.median : theirs.limit) / ours.value.median;
}

export function ratio(ours: Timed, theirs: Timed): string {
  if (ours?.kind === "timeout" && theirs?.kind === "done") return "**peer wins**";
  const factor = speedup(ours, theirs);
  if (factor === undefined) return "–";
  if (theirs?.kind === "timeout") return `over ${rounded(factor)}×`;
  return factor < 1 ? `**peer wins, ${rounded(1 / factor)}×**` : `${rounded(factor)}×`;
}

/** The first column is set left and the others right. Prettier aligns the text later. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = head.map((_, column) => (column === 0 ? "---" : "--:"));
  return [head, rule, ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}
