/** `npm run bench`. docs/performance.md gives the method, and `--help` the flags. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bench } from "./bench.js";
import { installPeers } from "./install.js";
import { describeMachine, docs, isSameMachine, tidy, writePage } from "./page.js";
import { buildChild } from "./scripts.js";
import * as compare from "./sections/compare.js";
import { everyday } from "./sections/everyday.js";
import { files } from "./sections/files.js";
import { live } from "./sections/live.js";
import * as operations from "./sections/operations.js";
import type { Report, Section } from "./sections/section.js";
import * as size from "./sections/size.js";
import { readSettings, sectionNames, type SectionName } from "./settings.js";

const sections: Record<SectionName, Section> = {
  everyday,
  ...compare,
  files,
  live,
  ...operations,
  ...size,
};

const WITHHELD = "No figures: an engine crashed or gave a wrong answer in this section.";

async function run(bench: Bench): Promise<void> {
  const { only, write, out } = bench.settings;
  installPeers();
  buildChild();
  if (write && !sectionNames.every((name) => only.includes(name)) && !isSameMachine()) {
    throw new Error("the page is not from this hardware and these versions, so drop --only");
  }
  console.log(`${describeMachine()}\n`);

  const reports = new Map<string, Report>();
  for (const name of only) {
    const [start, faults] = [performance.now(), bench.faults.length];
    const report = await sections[name](bench);
    console.log(await tidy([`## ${name}`, ...report.blocks].join("\n\n")));
    console.error(`  ${name} took ${Math.round((performance.now() - start) / 1000)} s\n`);
    reports.set(name, bench.faults.length === faults ? report : { blocks: [WITHHELD] });
  }

  const target = write ? docs : out;
  if (target !== undefined) await writePage(target, reports);
  if (bench.faults.length > 0)
    throw new Error(["there were faults:", ...bench.faults].join("\n  "));
}

const settings = readSettings();
const folder = mkdtempSync(join(tmpdir(), "fo2ts-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
process.on("SIGTERM", () => process.exit(143));
try {
  await run(new Bench(settings, folder));
} catch (error) {
  console.error(`bench: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
