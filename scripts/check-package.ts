/**
 * Installs fo2ts as a user would, from a tarball and from a git URL, each time in an empty folder
 * outside the checkout. There it compiles a query in every form, type-checks it and runs it.
 */
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile } from "../compiler/index.js";

const checkout = fileURLToPath(new URL("..", import.meta.url));
const tool = (name: string): string => join(checkout, "node_modules/.bin", name);

const query = `sort User: number
relation Follows(who: User, whom: User)
query unrequited(a, b) := Follows(a, b) & !Follows(b, a)
order by a, b
`;

const files = {
  "package.json": '{ "private": true, "type": "module" }',
  "q.fo": query,
  "crlf/q.fo": query.replaceAll("\n", "\r\n"),
  "main.ts": `
    import { compile } from "fo2ts";
    import { DataError } from "fo2ts/runtime";
    import * as plain from "./plain.js";
    import * as inlined from "./inlined.js";
    import * as script from "./script.js";
    const db = { Follows: [[3, 1], [1, 2], [2, 1], [2, 3]] } as const;
    const answers: [number, number][][] = [plain, inlined, script].map((q) => [...q.prepare(db)]);
    const { warnings } = await compile("A(x)");
    console.log(JSON.stringify([answers, warnings, new DataError("").name]));`,
  "exports.js": `
    for (const bundler of ["vite", "esbuild", "rollup", "webpack"]) {
      (await import("fo2ts/" + bundler)).default();
    }
    await import("fo2ts/load");
    const grammar = await import("fo2ts/fo.tmLanguage.json", { with: { type: "json" } });
    console.log(grammar.default.scopeName);`,
  "data/Follows.csv": "who,whom\n3,1\n1,2\n2,1\n2,3\n",
};

/** Returns the standard output. */
function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
}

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

async function checkInstall(app: string, specifier: string): Promise<void> {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(app, name, ".."), { recursive: true });
    writeFileSync(join(app, name), text);
  }
  run(app, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);

  const bin = join(app, "node_modules/.bin/fo2ts");
  run(app, bin, "q.fo", "-o", "plain.ts");
  run(app, bin, "q.fo", "-o", "inlined.ts", "--inline-runtime");
  run(app, bin, "q.fo", "-o", "script.js");
  run(join(app, "crlf"), bin, "q.fo", "-o", "../plain.ts", "--check");
  const { code } = await compile(query, { fileName: "q.fo", inlineRuntime: true });
  ok(readFileSync(join(app, "inlined.ts"), "utf8") === code, "the checkout emits other bytes");

  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "--outDir", "."];
  run(app, tool("tsc"), ...flags, "main.ts");
  const answers = [
    [2, 3],
    [3, 1],
  ];
  const expected = [[answers, answers, answers], [], "DataError"];
  deepStrictEqual(JSON.parse(run(app, process.execPath, "main.js")), expected);
  strictEqual(run(app, process.execPath, "exports.js"), "source.fo\n");
  strictEqual(run(app, bin, "run", "q.fo", "--data", "data"), "a,b\n2,3\n3,1\n");
}

const root = mkdtempSync(join(tmpdir(), "fo2ts-package-"));
try {
  const repository = join(root, "repository");
  snapshot(repository);
  symlinkSync(join(checkout, "node_modules"), join(repository, "node_modules"));
  run(repository, "npm", "pack", "--pack-destination", root);
  const tarball = join(
    root,
    readdirSync(root).find((name) => name.endsWith(".tgz"))!,
  );
  run(root, tool("publint"), "run", tarball, "--strict");
  console.log("publint is clean");
  await checkInstall(join(root, "from-tarball"), tarball);
  console.log("the tarball installs, compiles, type-checks and runs");
  await checkInstall(join(root, "from-git"), `git+${pathToFileURL(repository).href}`);
  console.log("the git URL installs, compiles, type-checks and runs");
} finally {
  rmSync(root, { recursive: true, force: true });
}
