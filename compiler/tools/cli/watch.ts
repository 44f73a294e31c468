import { once } from "node:events";
import { resolve } from "node:path";
import { watch } from "chokidar";
import { reasonOf } from "../load/load-error.js";
import type { Build } from "./builds.js";
import { say, type Io } from "./io.js";

/** Runs every build, then each again whenever its input is saved, replaced, removed or restored. */
export async function watchBuilds(
  builds: readonly Build[],
  run: (build: Build) => Promise<unknown>,
  io: Io,
): Promise<void> {
  const inputs = new Map(builds.map((build) => [resolve(build.input), build]));
  const waiting = new Set<Build>();
  // One build at a time, so that an older version's output cannot land after a newer one's.
  let queue: Promise<unknown> = Promise.resolve();
  const enqueue = (build: Build | undefined): void => {
    if (!build || waiting.has(build)) return;
    waiting.add(build);
    queue = queue.then(() => {
      waiting.delete(build);
      return run(build);
    });
  };

  const watcher = watch([...inputs.keys()], {
    ignoreInitial: true,
    // Without this, chokidar drops the second of two saves that come close together.
    awaitWriteFinish: { stabilityThreshold: 60, pollInterval: 20 },
  });
  watcher.on("all", (_event, path) => enqueue(inputs.get(path)));
  watcher.on("error", (error) => say(io, `error: cannot watch for changes: ${reasonOf(error)}`));
  await new Promise<void>((ready) => watcher.once("ready", ready));
  builds.forEach(enqueue);
  await queue;
  say(io, "watching for changes; Ctrl-C ends");

  const signal = io.signal ?? new AbortController().signal;
  if (!signal.aborted) await once(signal, "abort");
  await watcher.close();
  await queue;
}
