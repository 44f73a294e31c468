/** Tells a file's format, and hands it to that format's reader. */
import { readDelimited } from "./delimited.js";
import { extensions, splitName } from "./extensions.js";
import { isContainer, parseJson, type Json } from "./json-syntax.js";
import { readJsonLines, readJsonRelation } from "./json.js";
import { LoadError } from "./load-error.js";
import { matrixMarketBanner, readMatrix } from "./matrix.js";
import type { Format, Job, Source } from "./options.js";
import { Lines } from "./records.js";
import type { LoadedRelation } from "./relation-builder.js";
import { readSqlite, sqliteSignature } from "./sqlite.js";
import { peek, withInput, type Input } from "./streams.js";
import { joinBlocks, lineBreak, readBlocks } from "./text.js";

/** Reads one relation for each job. Only JSON and SQLite files can serve more than one. */
export function readFile(
  source: Source,
  jobs: readonly [Job, ...Job[]],
): Promise<LoadedRelation[]> {
  return withInput(source, async (input) => {
    const [job] = jobs;
    const { file, options, warn } = job;
    const isSqlite = input.start.toString("latin1").startsWith(sqliteSignature);
    if (options.format ? options.format === "sqlite" : isSqlite) return readSqlite(jobs, input);
    refuseArchives(input);

    const decoded = readBlocks(input, { encoding: options.encoding, warn });
    const { head, all } = await peek(decoded, hasSecondLine());
    const format = options.format ?? guessFormat(file, head.join(""));
    const refuseSeveral = (): void => {
      if (jobs.length === 1) return;
      const names = jobs.map(({ target }) => target.name).join(", ");
      const problem = `holds one relation, but the query needs ${names}; pass a folder, or --rel NAME=FILE for each`;
      throw new LoadError({ file }, problem);
    };
    if (format === "json") {
      const json = parseJson(await joinBlocks(file, all), file);
      if (isContainer(json) && !json.keys) refuseSeveral();
      return jobs.map((each) => readJsonRelation(each, asRows(json, each)));
    }
    refuseSeveral();
    if (format === "jsonl") return [await readJsonLines(job, all)];
    if (format === "mtx" || format === "smat") return [await readMatrix(job, all)];
    return [await readDelimited(job, all, format)];
  });
}

/** JSON and JSON Lines differ by what follows the first line. */
function hasSecondLine(): (block: string) => boolean {
  let blocks = 0;
  return (block) => lineBreak.test(block.trim()) || (/\S/.test(block) && ++blocks === 2);
}

function guessFormat(file: string, start: string): Format | undefined {
  if (matrixMarketBanner.test(start)) return "mtx";
  const named = extensions.get(splitName(file).extension);
  const lines = new Lines(start.trim());
  const first = lines.peek();
  if (named === "jsonl" && first.trim() === "[") return "json";
  if (named !== undefined && named !== "json") return named;
  const opensJson = /^(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"\d-]|$))/.test(first);
  if (!opensJson) return named;
  lines.advance();
  return !lines.done && isJson(first) ? "jsonl" : "json";
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** JSON Lines of one line are also a JSON document, which is then a row and not a list of rows. */
function asRows(json: Json, { file, options, target }: Job): Json {
  if (options.format || splitName(file).extension === ".json") return json;
  if (!isContainer(json) || json.items.length === 0 || json.items.some(isContainer)) return json;
  if (!json.keys && target.columns.length === 1) return json;
  return { kind: "container", keys: undefined, items: [json], lines: json.lines.slice(0, 1) };
}

const archives = [
  ["504b0304", "a zip archive or an Excel workbook"],
  ["d0cf11e0", "an Excel workbook"],
  ["50415231", "a Parquet file"],
  ["28b52ffd", "compressed with zstd"],
  ["fd377a58", "compressed with xz"],
] as const;

function refuseArchives({ file, start }: Input): void {
  const kind = archives.find(([signature]) => signature === start.toString("hex", 0, 4))?.[1];
  // Parquet's signature is also the start of a plausible line of text.
  if (kind && start.includes(0)) throw new LoadError({ file }, `is ${kind}; save it as CSV`);
}
