/** How the longest gap between two answers follows the degree, on generated data with hubs. */
import type { Query } from "../../../compiler/tools/index.js";
import { LimitError } from "../../../runtime/index.js";
import { printDatabase } from "../print-database.js";
import { parseDatabase } from "./database.js";
import { delaysOf } from "./delays.js";
import { longestOf, type Gaps } from "./gap.js";
import { generate } from "./generate.js";
import type { Compiled } from "./session.js";

const POINTS = 8;

/** The answers that are listed grow with the data, so that each listing gets about as far. */
const ANSWERS_PER_DEGREE = 8;

export type Point = Gaps & Readonly<{ degree: number }>;

export type Growth = Readonly<{
  /** By rising degree. */
  points: readonly Point[];
  /** The degree at which the derived tables grew too large, if they did. The points end before it. */
  tooLarge: number | undefined;
}>;

export function growthOf(compiled: Compiled, query: Query, mostDegree: number): Growth {
  const degrees = Array.from({ length: POINTS }, (_, at) =>
    Math.ceil((mostDegree * (at + 1)) / POINTS),
  );
  const points: Point[] = [];
  for (const degree of new Set(degrees)) {
    // Twice the degree leaves each hub as many elements to which it is not joined.
    const rows = generate(query, { shape: "hubs", size: 2 * degree + 10, degree, seed: 1 });
    const db = parseDatabase(printDatabase(rows), query);
    try {
      points.push({ degree, ...longestGaps(compiled, db, ANSWERS_PER_DEGREE * degree) });
    } catch (error) {
      if (error instanceof LimitError && points.length > 0) return { points, tooLarge: degree };
      throw error;
    }
  }
  return { points, tooLarge: undefined };
}

/** Among the first answers on one database. Nothing else here knows how steps are counted. */
const longestGaps = (compiled: Compiled, db: object, answers: number): Gaps =>
  longestOf(delaysOf(compiled, db, answers));
