/**
 * Loads large CommonJS files through V8's code cache, which spares parsing and compiling them again.
 * The cache is the user's own, so an install may be shared or read-only. It is only ever a shortcut:
 * whatever is wrong with it, the file is compiled as if there were none.
 */
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { Script } from "node:vm";
import { attempt } from "./attempt.js";

/** A smaller file compiles in less time than its cache takes to check. */
const smallestCached = 1 << 19;

/** By then the query is compiled, and V8 has not yet dropped the code that did it. */
const saveAfterMs = 2000;

const [opening, closing] = [
  "(function (exports, require, module, __filename, __dirname) {",
  "\n})",
];

const loaded = new Map<string, unknown>();

/** The build makes `fo2ts run` load ts-morph through this. Its large files must form no cycle. */
export function requirePackage(name: string): unknown {
  return requireCached(name, import.meta.url);
}

function requireCached(id: string, from: string): unknown {
  const require = createRequire(from);
  if (isBuiltin(id)) return require(id);
  const path = require.resolve(id);
  const { size, ctimeMs } = statSync(path);
  if (size < smallestCached) return require(path);
  if (!loaded.has(path)) loaded.set(path, evaluate(path, `${size} ${ctimeMs}`));
  return loaded.get(path);
}

function evaluate(path: string, stamp: string): unknown {
  const name = digest("", `${path} ${process.version} ${process.arch}`).toString("hex", 0, 10);
  const file = attempt(() => join(ownFolder(), `${name}.v8`));
  const bytes = readBetween(opening, path, closing);
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const cachedData = file === undefined ? undefined : attempt(() => readCache(file, stamp));
  const script = new Script(source, { filename: path, ...(cachedData && { cachedData }) });
  if (file !== undefined && (!cachedData || script.cachedDataRejected)) {
    let isSaved = false;
    // The cache has only the functions that have run, so that of a failed run would be a poor one.
    const save = (status = 0): void => {
      if (status === 0 && !isSaved)
        attempt(() => writeCache(file, stamp, script.createCachedData()));
      isSaved = true;
    };
    setTimeout(save, saveAfterMs).unref();
    process.once("exit", save);
  }
  const module = { exports: {} };
  const require = (id: string): unknown => requireCached(id, path);
  (script.runInThisContext() as (...args: unknown[]) => void)(
    module.exports,
    require,
    module,
    path,
    dirname(path),
  );
  return module.exports;
}

let scratch = Buffer.alloc(0);

/** The bytes last until the next call, since new memory for each file costs more than reading it. */
function readBetween(before: string, path: string, after: string): Buffer {
  const file = openSync(path, "r");
  try {
    const room = before.length + fstatSync(file).size + after.length;
    if (room > scratch.length) scratch = Buffer.allocUnsafeSlow(Math.max(room, 1 << 24));
    let end = scratch.write(before);
    for (let read = 1; read > 0; end += read) {
      read = readSync(file, scratch, end, room - after.length - end, null);
    }
    return scratch.subarray(0, end + scratch.write(after, end));
  } finally {
    closeSync(file);
  }
}

/** A cache is code, so a folder that anyone else can write to will not do. */
function ownFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA, NODE_DISABLE_COMPILE_CACHE } = process.env;
  const folder = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "fo2ts");
  if (NODE_DISABLE_COMPILE_CACHE || !isAbsolute(folder)) throw new Error("there is to be no cache");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { uid, mode } = statSync(folder);
  if (process.getuid && (uid !== process.getuid() || mode & 0o022))
    throw new Error("the folder is shared");
  return folder;
}

// V8 checks neither that a cache is whole nor that it is of this source, so a digest of both ends it.
// It would copy a cache that did not start at a multiple of 8.

const digestLength = 20;

const digest = (stamp: string, data: Buffer | string): Buffer =>
  createHash("sha1").update(stamp).update(data).digest();

function readCache(file: string, stamp: string): Buffer | undefined {
  const bytes = readBetween("", file, "");
  const data = bytes.subarray(0, -digestLength);
  return digest(stamp, data).equals(bytes.subarray(-digestLength)) ? data : undefined;
}

function writeCache(file: string, stamp: string, data: Buffer): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([data, digest(stamp, data)]), { mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}
