/** Worst-case times, for the tools that show them. */
export { degreeTo, N, ONE, printCost, product, sum, type Cost } from "./cost.js";
export { killedBy, rowsGiven } from "./fan-out.js";
export { timeOf } from "./time.js";
export { revisedBy } from "./updates.js";
