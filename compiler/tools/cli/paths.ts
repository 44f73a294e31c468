/**
 * What the file system says of an output's path, which need not exist yet. A path that cannot be
 * looked at clashes with nothing: reading or writing it will say why.
 */
import { readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { reasonOf } from "../load/load-error.js";
import { attempt } from "./attempt.js";
import { Failure } from "./failures.js";

/** Equal for two paths to one file, through links or not. */
export function identify(path: string): string {
  const stats = attempt(() => statSync(path, { bigint: true }));
  if (stats?.isFile() && stats.ino !== 0n) return `${stats.dev}:${stats.ino}`;
  const real = inRealFolder(path);
  return process.platform === "win32" || process.platform === "darwin" ? real.toLowerCase() : real;
}

export function isFolder(path: string): boolean {
  return /[\\/]$/.test(path) || attempt(() => statSync(path).isDirectory()) === true;
}

/** Linux gives up after this many links. */
const MOST_LINKS = 40;

/** The descriptor that a path stands for, as `/dev/stdout` does for 1, whatever file is behind it. */
export function descriptorAt(path: string): number | undefined {
  let next: string | undefined = path;
  for (let links = 0; next !== undefined && links < MOST_LINKS; links++) {
    const real = inRealFolder(next);
    const match = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/.exec(real);
    if (match && Number(match[1] ?? process.pid) === process.pid) return Number(match[2]);
    next = attempt(() => resolve(dirname(real), readlinkSync(real)));
  }
  return undefined;
}

/** The `type` in the nearest package.json: "untyped" if it has none, undefined if there is no file. */
export function packageTypeAt(path: string): "module" | "commonjs" | "untyped" | undefined {
  for (let folder = dirname(inRealFolder(path)); ; folder = dirname(folder)) {
    const file = join(folder, "package.json");
    const text = attempt(() => readFileSync(file, "utf8"));
    if (text !== undefined) {
      const type = typeIn(text, file);
      return type === "module" || type === "commonjs" ? type : "untyped";
    }
    if (folder === dirname(folder)) return undefined;
  }
}

function typeIn(text: string, file: string): unknown {
  try {
    return (JSON.parse(text.replace(/^\ufeff/, "")) as { type?: unknown } | null)?.type;
  } catch (error) {
    throw new Failure(`${file} decides the kind of module, and is not JSON: ${reasonOf(error)}`);
  }
}

/** The path with the links in its folders followed, as Node follows them when it loads the file. */
export function inRealFolder(path: string): string {
  const folder = dirname(path);
  if (folder === path) return resolve(path);
  return join(attempt(() => realpathSync(folder)) ?? inRealFolder(folder), basename(path));
}
