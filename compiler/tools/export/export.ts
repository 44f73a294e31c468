/** `fo2ts export`: plans the shards, has those that are missing written, and writes the manifest. */
import { realpath } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { compileFor } from "../cli/compile-for.js";
import { openDatasetFile } from "../cli/dataset-file.js";
import type { ExportFlags } from "../cli/export-command.js";
import { Failure, UsageError } from "../cli/failures.js";
import type { Io } from "../cli/io.js";
import { readQueryFile, reportWarnings } from "../cli/query-file.js";
import { release } from "../cli/release.js";
import { evaluate } from "../evaluate.js";
import type { Recipe } from "../parallel/lister.js";
import { startListers } from "../parallel/listers.js";
import { sha256 } from "./digest.js";
import { dispatch } from "./dispatch.js";
import { ExportFolder } from "./folder.js";
import { toQueryText } from "./job.js";
import { Progress } from "./progress.js";
import { connect, type Connection } from "./queue.js";
import { shardsOf, usualShards, type ExportPlan } from "./shards.js";

export async function exportAnswers(path: string, flags: ExportFlags, io: Io): Promise<void> {
  if (flags.outDir === "") throw new UsageError("the output path is empty");
  const connection = flags.queue === undefined ? undefined : await connect(flags.queue, io);
  try {
    await exportWith(connection, path, flags, io);
  } finally {
    connection?.redis.disconnect();
  }
}

async function exportWith(
  connection: Connection | undefined,
  path: string,
  flags: ExportFlags,
  io: Io,
): Promise<void> {
  const { format, raw = false, maxEntries } = flags;
  const options = { maxEntries };
  const file = await readQueryFile(path, io);
  const { bytes, dataset } = await openDatasetFile(flags.data);
  const { script, warnings } = await compileFor({ file, db: dataset });
  reportWarnings(warnings, file, flags, io);
  const { variables, count } = evaluate(script);
  if (variables.length === 0)
    throw new Failure(`${file.fileName} has no variables to export; use fo2ts run`);
  const rows = count(dataset, options);
  const plan: ExportPlan = {
    release,
    dataset: sha256(bytes),
    module: sha256(script),
    format,
    raw,
    rows: String(rows),
    shards: flags.shards ?? usualShards(rows),
  };

  const folder = new ExportFolder(flags.outDir, plan);
  await folder.claim();
  const progress = new Progress(shardsOf(plan), io);
  for await (const [shard, receipt] of folder.receiptsAmong(progress.left))
    progress.record(shard, receipt);
  progress.announce(rows);
  if (progress.left.size > 0) {
    await folder.removeManifest();
    if (connection) {
      const paths = { data: await realpath(flags.data), folder: await realpath(folder.path) };
      const work = { plan, query: await toQueryText(file), ...paths, maxEntries };
      await dispatch(connection, work, folder, progress);
    } else {
      const recipe = { script, bytes, options, style: { format, raw, isTTY: false } };
      await writeHere(recipe, flags.jobs ?? availableParallelism(), folder, progress);
    }
  }
  await folder.removeDrafts();
  await folder.writeManifest({ query: file.source, variables }, progress.receipts);
}

async function writeHere(
  recipe: Recipe,
  threads: number,
  folder: ExportFolder,
  progress: Progress,
): Promise<void> {
  // The drafts of a run that was killed may be what fills the disk.
  await folder.removeDrafts();
  const listers = startListers(recipe, Math.min(threads, progress.left.size));
  try {
    await Promise.all(
      Array.from(progress.left, async (shard) =>
        progress.report(shard, await folder.write(shard, listers)),
      ),
    );
  } finally {
    await listers.close();
    await folder.removeDrafts();
  }
}
