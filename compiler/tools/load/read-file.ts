/** Hands a file to the reader of its format. Those that need a large package are loaded on demand. */
import { readDelimited } from "./delimited/index.js";
import { readAdjacency } from "./formats/adjacency.js";
import { readDimacs } from "./formats/dimacs.js";
import { readMatrix } from "./formats/matrix.js";
import { readMetis } from "./formats/metis.js";
import { readSqlite } from "./formats/sqlite.js";
import { guessBinaryFormat, guessTextFormat } from "./guess-format.js";
import { countLineEnds } from "./lines.js";
import { LoadError } from "./load-error.js";
import type { Job, Source } from "./options.js";
import { sampleLines } from "./preamble.js";
import { peek, withInput } from "./streams.js";
import { readBlocks, wholeLines } from "./text.js";
import type { LoadedRelation } from "./values/relation-builder.js";

/** A first line that is longer than this is taken for a whole JSON document. */
const longestPeek = 1 << 24;

/** Reads one relation for each job. Only JSON and SQLite files can serve more than one. */
export function readFile(
  source: Source,
  jobs: readonly [Job, ...Job[]],
): Promise<LoadedRelation[]> {
  return withInput(source, async (input) => {
    const [job] = jobs;
    const { file, options, warn } = job;
    const refuseSeveral = (): void => {
      if (jobs.length === 1) return;
      const names = jobs.map(({ target }) => target.name).join(", ");
      const problem = `holds one relation, but the query needs ${names}; pass a folder, or --rel NAME=FILE for each`;
      throw new LoadError({ file }, problem);
    };
    const known = options.format ?? guessBinaryFormat(input);
    if (known === "sqlite") return readSqlite(jobs, input);
    if (known === "parquet" || known === "arrow") {
      refuseSeveral();
      if (known === "arrow")
        return [await (await import("./formats/arrow.js")).readArrow(job, input)];
      return [await (await import("./formats/parquet.js")).readParquet(job, input)];
    }

    let [lineEnds, length] = [0, 0];
    const { head, all } = await peek(
      readBlocks(input, { encoding: options.encoding, warn }),
      (block) =>
        (lineEnds += countLineEnds(block)) > sampleLines || (length += block.length) > longestPeek,
    );
    const format = known ?? guessTextFormat(job, Buffer.concat(head).toString());
    if (format === "json")
      return (await import("./json/index.js")).readJson(jobs, all, refuseSeveral);
    refuseSeveral();
    const lines = wholeLines(file, all);
    switch (format) {
      case "jsonl":
        return [await (await import("./json/index.js")).readJsonLines(job, lines)];
      case "mtx":
      case "smat":
        return [await readMatrix(job, lines)];
      case "adjacency":
        return [await readAdjacency(job, lines)];
      case "metis":
        return [await readMetis(job, lines)];
      case "dimacs":
        return [await readDimacs(job, lines)];
      default:
        return [await readDelimited(job, lines, format)];
    }
  });
}
