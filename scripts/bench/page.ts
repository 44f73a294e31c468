/** Puts reports between the markers of docs/performance.md, and draws their plots. */
import { mkdirSync, readFileSync } from "node:fs";
import { availableParallelism, cpus, machine, totalmem, type } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import writeFileAtomic from "write-file-atomic";
import type { Report } from "./sections/section.js";

export const docs = fileURLToPath(new URL("../../docs", import.meta.url));

export function tidy(markdown: string): Promise<string> {
  return format(markdown, { parser: "markdown" });
}

/** Of the package in a folder, which is given from this one. */
export function versionOf(folder: string): string {
  const manifest = readFileSync(new URL(`${folder}/package.json`, import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

export function describeMachine(): string {
  const packages = ["@duckdb/node-api", "kuzu", "better-sqlite3"].map(
    (name) => `\`${name}\` ${versionOf(`node_modules/${name}`)}`,
  );
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return [
    `- Hardware: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}, ${type()} ${machine()}`,
    `- Versions: fo2ts ${versionOf("../..")}, Node ${process.versions.node}, ${packages.join(", ")}`,
  ].join("\n");
}

function readPage(): string {
  return readFileSync(join(docs, "performance.md"), "utf8");
}

/** Whether the page's figures come from this hardware and these versions. */
export function isSameMachine(): boolean {
  return readPage().includes(describeMachine());
}

function replaceBlock(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md lacks ${open} … ${close}`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

export async function writePage(
  folder: string,
  reports: ReadonlyMap<string, Report>,
): Promise<void> {
  // The plotting library is one of the packages that are installed on demand.
  const { drawChart } = await import("./plot.js");
  const files = new Map<string, string>();
  let page = replaceBlock(readPage(), "machine", describeMachine());
  for (const [name, { blocks, chart }] of reports) {
    const content = [...blocks];
    if (chart !== undefined && chart.points.length > 0) {
      files.set(`plots/${name}.svg`, drawChart(chart));
      content.push(`![${chart.title}](plots/${name}.svg)`);
    }
    page = replaceBlock(page, name, content.join("\n\n"));
  }
  files.set("performance.md", await tidy(page));
  mkdirSync(join(folder, "plots"), { recursive: true });
  for (const [file, text] of files) await writeFileAtomic(join(folder, file), text);
}
