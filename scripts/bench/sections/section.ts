import type { Bench } from "../bench.js";

/** A point of a plot. `panel` selects the panel, and `series` the bar or line within it. */
export type Point = Readonly<{ panel: string; series: string; nodes: number; value: number }>;

export type Chart = Readonly<{
  kind: "dots" | "lines";
  title: string;
  show(value: number): string;
  points: readonly Point[];
}>;

/** Blocks of Markdown, and at most one plot. */
export type Report = Readonly<{ blocks: readonly string[]; chart?: Chart }>;

export type Section = (bench: Bench) => Promise<Report>;
