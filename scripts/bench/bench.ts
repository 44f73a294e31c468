/** What the sections share: the settings, generated modules, data and checked measurements. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "../../dist/compiler/index.js";
import { writeTables } from "./csv.js";
import type { GraphSpec } from "./graph.js";
import { isolate, type Outcome } from "./isolate.js";
import { Reference } from "./reference.js";
import { root, writeScript } from "./scripts.js";
import type { Settings } from "./settings.js";
import type { Action } from "./tasks/fo2ts.js";
import type { Input, Output, TaskName } from "./tasks/index.js";
import { WRONG_ANSWER, type Timing } from "./tasks/measure.js";
import { workloads, type Peer, type Workload } from "./workloads.js";

/** Inside the package, so that a module's import of `fo2ts/runtime` resolves as a user's does. */
const scratch = join(root, ".scratch/bench");

export class Bench {
  readonly settings: Settings;
  readonly workloads: readonly Workload[];
  /** A temporary folder for data. */
  readonly folder: string;
  /** Wrong answers and crashes so far. */
  readonly faults: string[] = [];
  private readonly references = new Map<string, Reference>();

  constructor(settings: Settings, folder: string) {
    this.settings = settings;
    this.folder = folder;
    this.workloads = workloads.filter(({ name }) => settings.workload.includes(name));
  }

  /** A size under `--scale`. The floor keeps an edge from wrapping round to its own node. */
  scaled(size: number): number {
    return Math.max(200, Math.round(size * this.settings.scale));
  }

  reference(graph: GraphSpec): Reference {
    const key = keyOf(graph);
    if (!this.references.has(key)) this.references.set(key, new Reference(graph));
    return this.references.get(key)!;
  }

  /** Compiles a query, strips its types, and returns the URL of the module. */
  async module(source: string): Promise<string> {
    const name = createHash("sha256").update(source).digest("hex").slice(0, 8);
    const file = join(scratch, `${name}.js`);
    writeScript(file, (await compile(source)).code);
    return pathToFileURL(file).href;
  }

  /** `seconds` is the limit for one run, unless `--timeout` gives another. */
  async run<Name extends TaskName>(
    label: string,
    task: Name,
    input: Input<Name>,
    { seconds = 20, mayFail = false } = {},
  ): Promise<Outcome<Output<Name>>> {
    console.error(`  ${label}: ${task}`);
    const flags = this.settings.profile ? ["--cpu-prof", `--cpu-prof-dir=${scratch}`] : [];
    const outcome = await isolate(task, input, 1000 * (this.settings.timeout ?? seconds), flags);
    if (outcome.kind !== "failed") return outcome;
    if (mayFail && !outcome.reason.includes(WRONG_ANSWER)) console.error(`    ${outcome.reason}`);
    else this.fault(`${label}: ${task}: ${outcome.reason}`);
    return outcome;
  }

  /** Undefined if `--engines` leaves fo2ts out. */
  async fo2ts(
    { label, graph, expected }: Question,
    source: string,
    action: Action,
  ): Promise<Outcome<Timing> | undefined> {
    if (!this.settings.engines.includes("fo2ts")) return undefined;
    const module = await this.module(source);
    const outcome = await this.run(label, "fo2ts", { module, graph, action });
    return this.checked(`${label}: fo2ts`, outcome, expected);
  }

  /** The fastest of the queries. Undefined if `--engines` leaves the peer out. */
  async peer(
    { label, graph, expected }: Question,
    peer: Peer,
    queries: readonly string[],
  ): Promise<Outcome<Timing> | undefined> {
    if (!this.settings.engines.includes(peer)) return undefined;
    const folder = join(this.folder, keyOf(graph));
    if (!existsSync(folder)) writeTables(folder, this.reference(graph));
    const outcomes: Outcome<Timing>[] = [];
    for (const text of queries) {
      const outcome = await this.run(label, peer, { folder, isText: graph.ids === "string", text });
      outcomes.push(this.checked(`${label}: ${peer}`, outcome, expected));
      if (queries.length > 1) {
        const time =
          outcome.kind === "done" ? `${outcome.value.median.toFixed(1)} ms` : outcome.kind;
        console.error(`    ${time}: ${text.replaceAll(/\s+/g, " ")}`);
      }
    }
    const median = (outcome: Outcome<Timing>): number =>
      outcome.kind === "done" ? outcome.value.median : Infinity;
    return outcomes.reduce((best, next) => (median(next) < median(best) ? next : best));
  }

  checked(label: string, outcome: Outcome<Timing>, expected: unknown): Outcome<Timing> {
    if (outcome.kind !== "done" || outcome.value.result === String(expected)) return outcome;
    const reason = `${WRONG_ANSWER}: ${outcome.value.result}, not ${String(expected)}`;
    this.fault(`${label}: ${reason}`);
    return { kind: "failed", reason };
  }

  private fault(message: string): void {
    console.error(`  FAULT ${message}`);
    this.faults.push(message);
  }
}

/** What each engine is asked, and the result that it must give, compared as text. */
export type Question = Readonly<{ label: string; graph: GraphSpec; expected: unknown }>;

function keyOf({ nodes, degree, ids }: GraphSpec): string {
  return `${nodes}-${degree}-${ids}`;
}
