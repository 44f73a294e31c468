/** Writing a file so that a reader of its path sees the old content or the new, never a part. */
import { randomUUID } from "node:crypto";
import { rmSync, type Stats } from "node:fs";
import {
  mkdir,
  open,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
  type FileHandle,
} from "node:fs/promises";
import { dirname, join } from "node:path";
import { reasonOf } from "../load/load-error.js";
import { Failure } from "./failures.js";

/** Each chunk is written before the next is asked for, so they may share a buffer. */
export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const draftIn = (folder: string): string => join(folder, `.fo2ts-${randomUUID()}.tmp`);

export const isDraft = (name: string): boolean => /^\.fo2ts-.*\.tmp$/.test(name);

/** Follows a link at the path, and keeps the mode and the owner of the file that was there. */
export function replaceFile(path: string, content: string | Chunks): Promise<void> {
  return writing(path, async () => {
    const old = await stat(path).catch(() => undefined);
    // Renaming over a device or a pipe would replace it with a file.
    if (old && !old.isFile()) return writeFile(path, content);
    await mkdir(dirname(path), { recursive: true });
    const real = old ? await realpath(path) : path;
    const draft = draftIn(dirname(real));
    const release = removeOnSignal(draft);
    await publish(real, content, draft, old).finally(release);
  });
}

/**
 * Follows no link at the path. `drafts` is a folder on the same file system, where a process that is
 * killed leaves its draft.
 */
export function placeFile(path: string, content: string | Chunks, drafts: string): Promise<void> {
  return writing(path, () => publish(path, content, draftIn(drafts)));
}

async function publish(
  path: string,
  content: string | Chunks,
  draft: string,
  old?: Stats,
): Promise<void> {
  const file = await open(draft, "wx", old?.mode);
  try {
    if (old) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      await file.chown(old.uid, old.gid).catch(() => {});
      await file.chmod(old.mode).catch(() => {});
    }
    await writeFile(file, typeof content === "string" ? content : syncedAlong(file, content));
    // A network file system may report a full disk no sooner than this.
    await file.sync();
    await file.close();
    await rename(draft, path);
  } catch (error) {
    await file.close().catch(() => {});
    await rm(draft, { force: true });
    throw error;
  }
}

/** The disk is set to work after about so many bytes. */
const SYNC_EVERY = 1 << 24;

/** The chunks of a file, whose first are sent to the disk while the later ones are being made. */
async function* syncedAlong(file: FileHandle, chunks: Chunks): AsyncGenerator<string | Uint8Array> {
  let syncing: Promise<void> | undefined;
  let isDiskBusy = false;
  let unsynced = 0;
  for await (const chunk of chunks) {
    yield chunk;
    unsynced += chunk.length;
    if (unsynced < SYNC_EVERY || isDiskBusy) continue;
    // The system reports a fault only once, so none may be dropped.
    await syncing;
    isDiskBusy = true;
    syncing = file.datasync().finally(() => (isDiskBusy = false));
    syncing.catch(() => {});
    unsynced = 0;
  }
  await syncing;
}

const endingSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Until it is released, a signal removes the file before it ends the process. */
function removeOnSignal(path: string): () => void {
  const release = (): void => endingSignals.forEach((signal) => process.off(signal, end));
  const end = (signal: NodeJS.Signals): void => {
    rmSync(path, { force: true });
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of endingSignals) process.on(signal, end);
  return release;
}

/** Names the path in a fault of the system's. One in making the content passes as it is. */
export async function writing<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new Failure(`${path}: cannot be written: ${reasonOf(error)}`);
  }
}
