/**
 * `--watch` polls the few files that it depends on. The system's events follow a folder, not its
 * path, so they end for good when a switch of branch removes the folder and makes it again.
 */
import { stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { Build } from "./builds.js";
import { say, type Io } from "./io.js";

const INTERVAL_MS = 100;

/** The clock that dates files is coarse, and may be this far behind ours. */
const CLOCK_LAG_MS = 50;

/** What tells one version of a file from the next. */
type Stamp = Readonly<{ version: string; changedMs: number }>;

type Stamps = ReadonlyMap<string, Stamp>;

/** Runs builds, and returns the files that each has read or has tried to. */
type Run = (builds: readonly Build[]) => Promise<ReadonlyMap<Build, readonly string[]>>;

/** Runs every build, then each again when one of its files is saved, replaced, removed or restored. */
export async function watchBuilds(builds: readonly Build[], run: Run, io: Io): Promise<void> {
  /** For each build, the version of each file that it last ran on; undefined if that is in doubt. */
  const used = new Map<Build, Map<string, string | undefined>>();

  /** `before` predates the reading, so a change that the run may have missed shows afterwards. */
  async function runOn(due: readonly Build[], before: Stamps): Promise<void> {
    const startMs = Date.now() - CLOCK_LAG_MS;
    for (const [build, files] of await run(due)) {
      const versions = new Map<string, string | undefined>();
      for (const [file, { version, changedMs }] of await stampsOf(files)) {
        versions.set(
          file,
          before.get(file)?.version ?? (changedMs < startMs ? version : undefined),
        );
      }
      used.set(build, versions);
    }
  }

  let previous = await stampsOf(builds.map(({ input }) => input));
  await runOn(builds, previous);
  say(io, "watching for changes; Ctrl-C ends");
  while (!io.signal?.aborted) {
    await sleep(INTERVAL_MS);
    const stamps = await stampsOf([...used.values()].flatMap((versions) => [...versions.keys()]));
    const due = builds.filter((build) => {
      const files = [...used.get(build)!];
      const now = (file: string): string => stamps.get(file)!.version;
      // A file that has changed since the last look may be half written.
      const isSettled = files.every(([file]) => now(file) === previous.get(file)?.version);
      return isSettled && files.some(([file, version]) => now(file) !== version);
    });
    if (due.length > 0) await runOn(due, stamps);
    previous = stamps;
  }
}

async function stampsOf(files: readonly string[]): Promise<Stamps> {
  const entries = [...new Set(files)].map(async (file) => [file, await stampOf(file)] as const);
  return new Map(await Promise.all(entries));
}

async function stampOf(file: string): Promise<Stamp> {
  const stats = await stat(file).catch(() => undefined);
  if (stats === undefined) return { version: "missing", changedMs: 0 };
  const { dev, ino, size, mtimeMs, ctimeMs } = stats;
  return { version: [dev, ino, size, mtimeMs, ctimeMs].join(), changedMs: ctimeMs };
}
