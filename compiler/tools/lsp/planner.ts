/** Plans in another thread, so that a slow plan holds up no request, and can be stopped. */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Diagnostic, SourceFile } from "../../facade.js";
import type { Paragraph } from "../editor/hover.js";

/** `files` has what each import's path leads to. */
export type Job = SourceFile & Readonly<{ files: ReadonlyMap<string, SourceFile> }>;

/** `warnings` has the front end's too. */
export type Planned = Readonly<{
  warnings: readonly Diagnostic[];
  paragraphs: readonly Paragraph[];
}>;

/** Gives undefined for a job that was aborted before it ended. */
export type Planner = (job: Job, signal: AbortSignal) => Promise<Planned | undefined>;

/** An aborted job may go on this long, since a new thread takes about as long to load. */
const PATIENCE_MS = 1000;

export function threadPlanner(): Planner {
  let thread: Worker | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function start(): Promise<Worker> {
    const worker = new Worker(new URL("./plan-worker.js", import.meta.url));
    await once(worker, "message");
    return worker;
  }

  async function run(job: Job, signal: AbortSignal): Promise<Planned | undefined> {
    if (signal.aborted) return undefined;
    const worker = (thread ??= await start());
    if (signal.aborted) return undefined;
    const patience = new AbortController();
    signal.addEventListener("abort", () => setTimeout(() => patience.abort(), PATIENCE_MS));
    worker.postMessage(job);
    try {
      const [planned] = await once(worker, "message", { signal: patience.signal });
      return planned as Planned;
    } catch (error) {
      thread = undefined;
      await worker.terminate();
      if (signal.aborted) return undefined;
      throw error;
    }
  }

  return (job, signal) => {
    const result = queue.then(() => run(job, signal));
    queue = result.catch(() => undefined);
    return result;
  };
}
