/** The loop IR, for the tools that show it. */
export { isAlways, isLoop, conjoin, type Listing, type Loop, type Node } from "./ir.js";
export { namingOf } from "./names.js";
export { printCode } from "./print.js";
export type { Placed } from "./schedule.js";
export { relationId } from "./views.js";
export { lapsesIn, nodesIn } from "./visit.js";
