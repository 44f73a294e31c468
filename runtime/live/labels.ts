/**
 * Gapped labels keep a sort's ids comparable while values come between them. Where a gap is used up,
 * the smallest aligned range around it that is sparse enough is spread out, as by Bender, Cole, Demaine,
 * Farach-Colton and Zito, "Two Simplified Algorithms for Maintaining Order in a List". That changes
 * log n labels for each new value, amortised, and never their order.
 */
import type { SortedIds } from "./sorted-ids.js";

/** Labels are whole numbers above 0 and below 2^52. Bundlers would keep a `**` where it is unused. */
export const END_LABEL = 0x10_0000_0000_0000;

/** Values often come in order, so one at either end takes only this much of the room there. */
const STRIDE = 0x100_0000;

/** A range that is twice as wide may hold this many times the ids. */
const GROWTH = 1.5;

/** The label at a position among a sort's first values. */
export const firstLabel = (position: number): number => END_LABEL / 2 + position * STRIDE;

/** A label for a new id at this position. */
export function newLabel(order: SortedIds, labels: Float64Array, position: number): number {
  const low = position > 0 ? labels[order.value(position - 1)]! : 0;
  const high = position < order.size ? labels[order.value(position)]! : END_LABEL;
  const half = Math.floor((high - low) / 2);
  if (half === 0) {
    spread(order, labels, position > 0 ? low : high);
    return newLabel(order, labels, position);
  }
  if (order.size === 0 || (position > 0 && position < order.size)) return low + half;
  return position > 0 ? low + Math.min(half, STRIDE) : high - Math.min(half, STRIDE);
}

function spread(order: SortedIds, labels: Float64Array, around: number): void {
  for (let width = 8, room = GROWTH ** 3; ; width *= 2, room *= GROWTH) {
    const start = Math.floor(around / width) * width;
    const first = order.seek(start);
    const count = order.seek(start + width) - first;
    if (count + 1 > room) continue;
    const gap = Math.floor(width / (count + 1));
    for (let at = 0; at < count; at++) labels[order.value(first + at)] = start + (at + 1) * gap;
    return;
  }
}
