/**
 * Installs fo2ts as a user would, from a tarball and from a git URL, each time in an empty folder
 * outside the checkout, and tries it there in apps of each kind.
 */
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkout, run, tool } from "./package-check/app.js";
import { checkCommonJsApp } from "./package-check/commonjs.js";
import { checkEsModuleApp } from "./package-check/es-module.js";
import { followManual } from "./package-check/manual.js";

/** A repository of the files that git does not ignore, so nothing that was built by hand is in it. */
function snapshot(folder: string): void {
  const listed = run(
    checkout,
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  );
  for (const name of listed.split("\0").filter(Boolean)) {
    if (existsSync(join(checkout, name))) cpSync(join(checkout, name), join(folder, name));
  }
  const settings = ["user.name=check", "user.email=", "commit.gpgSign=false"];
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(folder, "git", ...settings.flatMap((each) => ["-c", each]), "commit", "-m", "Snapshot");
}

const root = mkdtempSync(join(tmpdir(), "fo2ts-package-"));
try {
  const repository = join(root, "fo2ts");
  snapshot(repository);
  followManual(repository);
  console.log("the commands in docs/build.md give the output that it shows");
  const tarball = join(
    repository,
    readdirSync(repository).find((name) => name.endsWith(".tgz"))!,
  );
  run(root, tool("publint"), "run", tarball, "--strict");
  console.log("publint is clean");
  await checkEsModuleApp(join(root, "from-tarball"), tarball);
  console.log("the tarball installs, compiles, type-checks and runs");
  checkCommonJsApp(join(root, "commonjs"), tarball);
  console.log(
    "a CommonJS app works in Node, Jest and TypeScript 5, with one runtime or with a copy",
  );
  await checkEsModuleApp(join(root, "from-git"), `git+${pathToFileURL(repository).href}`);
  console.log("the git URL installs, compiles, type-checks and runs");
} finally {
  rmSync(root, { recursive: true, force: true });
}
