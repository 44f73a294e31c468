/** How an export is cut into files. */
import type { LineStyle } from "../cli/formats.js";
import { least, shardOf } from "../parallel/range.js";

/** All that decides the bytes of the shards. Two runs with equal plans can finish each other's work. */
export type ExportPlan = Readonly<{
  release: string;
  /** The SHA-256 of the dataset's file, and of the compiled module. */
  dataset: string;
  module: string;
  format: LineStyle["format"];
  raw: boolean;
  /** The number of answers. Like a position, it is in digits, since it may pass 2^53. */
  rows: string;
  shards: number;
}>;

export type ShardFile = Readonly<{ number: number; start: string; end: string }>;

/** So a number has five digits, and the names sort as the shards do. */
export const MAX_SHARDS = 99_999;

const USUAL_ROWS = 10_000_000n;
const MOST_USUAL_SHARDS = 10_000n;

/** It does not depend on the machine, so that another can resume. */
export function usualShards(rows: bigint): number {
  return Number(least((rows + USUAL_ROWS - 1n) / USUAL_ROWS, MOST_USUAL_SHARDS)) || 1;
}

export function shardsOf({ rows, shards: of }: ExportPlan): ShardFile[] {
  return Array.from({ length: of }, (_, before) => {
    const number = before + 1;
    const { start, end } = shardOf({ start: 0n, end: BigInt(rows) }, { number, of });
    return { number, start: String(start), end: String(end) };
  });
}

export function nameOf({ number }: ShardFile, { format }: ExportPlan): string {
  return `part-${String(number).padStart(5, "0")}.${format}`;
}

export const isShardName = (name: string): boolean => /^part-\d{5}\./.test(name);
