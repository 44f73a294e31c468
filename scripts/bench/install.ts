/** Installs this folder's package on first use, and again when its lock file or Node changes. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));

function npm(command: string, variables: Record<string, string> = {}): boolean {
  const env = { ...process.env, ...variables };
  const { status } = spawnSync(`npm ${command}`, {
    cwd: folder,
    env,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  return status === 0;
}

/** With Node's headers at hand SQLite compiles offline. Otherwise its installer fetches a binary. */
function buildSqlite(): boolean {
  const prefix = resolve(process.execPath, "../..");
  const fromSource = { npm_config_build_from_source: "true", npm_config_nodedir: prefix };
  const hasHeaders = existsSync(join(prefix, "include/node/node.h"));
  return (hasHeaders && npm("rebuild better-sqlite3", fromSource)) || npm("rebuild better-sqlite3");
}

function isSqliteBuilt(): boolean {
  const trial = 'new (require("better-sqlite3"))(":memory:")';
  return spawnSync(process.execPath, ["--eval", trial], { cwd: folder }).status === 0;
}

export function installPeers(): void {
  const lock = readFileSync(join(folder, "package-lock.json"));
  const wanted = createHash("sha256").update(lock).update(process.versions.modules).digest("hex");
  const stamp = join(folder, "node_modules/.installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error("Installing the peers in scripts/bench. Compiling SQLite takes a few minutes.");
  // Unlike `npm ci`, this keeps a build of SQLite that the lock file still asks for.
  const isInstalled = npm("install --no-save --ignore-scripts") && npm("rebuild kuzu");
  if (!(isInstalled && (isSqliteBuilt() || buildSqlite()))) {
    throw new Error("could not install the peers; npm's messages are above");
  }
  writeFileSync(stamp, wanted);
}
