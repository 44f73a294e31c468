import { appendFile } from "node:fs/promises";
import { join, parse } from "node:path";
import {
  checkSource,
  compile,
  CompileError,
  compileRuntime,
  schemaOf,
  type Packaged,
} from "../../facade.js";
import { reasonOf } from "../load/load-error.js";
import { formatFor } from "../format-for.js";
import { replaceFile } from "./atomic-file.js";
import { planBuilds, type Build, type FileTarget } from "./builds.js";
import type { CompileFlags } from "./compile-command.js";
import { AlreadyReported, Failure, reportFailure } from "./failures.js";
import { say, type Io } from "./io.js";
import { compareFile, print } from "./output.js";
import { identify } from "./paths.js";
import { readQuery, readQueryFile, reportWarnings, type QueryFile } from "./query-file.js";
import { StatusLine } from "./status-line.js";

export async function compileFiles(
  files: readonly string[],
  flags: CompileFlags,
  io: Io,
): Promise<void> {
  const { modules, runtime } = planBuilds(files, flags);
  let failures = 0;
  // A fault in one input keeps neither the others nor a watch from going on.
  const goingOn = (work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => void (failures += reportFailure(error, io)));

  /** Returns the files that each build has read, or has tried to. */
  async function runBuilds(builds: readonly Build[]): Promise<Map<Build, readonly string[]>> {
    const sources = new Map(builds.map((build) => [build, [build.input]]));
    const compiled = new Map<Build, Packaged>();
    for (const build of builds) {
      await goingOn(async () => {
        const file = await readQueryFile(build.input, io);
        sources.get(build)!.push(...file.imports);
        try {
          compiled.set(build, await compileFor(build, file, flags, io));
        } catch (error) {
          if (!(await isSharedSchema(build, error, modules))) throw error;
        }
      });
    }
    // The runtime goes first, since a newer one also serves older modules.
    if (runtime !== undefined && compiled.size > 0) {
      const before = failures;
      await goingOn(async () => {
        const copy = await compileRuntime({ ...runtime.form, prettier: false });
        await write(runtime, copy, flags, io);
      });
      if (failures > before && !flags.check) return sources;
    }
    for (const [build, module] of compiled) await goingOn(() => deliver(build, module, flags, io));
    return sources;
  }

  if (flags.watch) {
    const { watchBuilds } = await import("./watch.js");
    return watchBuilds(modules, runBuilds, io);
  }
  await runBuilds(modules);
  if (failures > 0) throw new AlreadyReported();
}

async function compileFor(
  { target, runtimeImport }: Build,
  file: QueryFile,
  flags: CompileFlags,
  io: Io,
): Promise<Packaged> {
  const { source, fileName, readImport } = file;
  const { warnings, ...module } = await compile(source, {
    ...target.form,
    fileName,
    readImport,
    runtimeImport,
    planFor: flags.planFor === undefined ? undefined : await dataAt(flags.planFor, file, io),
    inlineRuntime: flags.inlineRuntime,
    prettier: false,
  });
  reportWarnings(warnings, file, flags, io);
  return module;
}

async function dataAt(path: string, file: QueryFile, io: Io): Promise<object> {
  const { loadData } = await import("./data.js");
  const { query } = checkSource(file.source, file.fileName, file);
  const status = new StatusLine(io);
  try {
    return (await loadData(schemaOf(query), { data: path }, io, status)).db;
  } finally {
    status.clear();
  }
}

/** `*.fo` also names the files that hold only declarations for the other inputs. */
async function isSharedSchema(
  { input }: Build,
  error: unknown,
  builds: readonly Build[],
): Promise<boolean> {
  if (!(error instanceof CompileError)) return false;
  if (error.diagnostics.some(({ code }) => code !== "missing-query")) return false;
  for (const other of builds.filter((each) => each.input !== input)) {
    const file = await readQuery(other.input, () => {}).catch(() => undefined);
    if (file?.imports.map(identify).includes(identify(input))) return true;
  }
  return false;
}

async function deliver(build: Build, module: Packaged, flags: CompileFlags, io: Io): Promise<void> {
  const { input, target } = build;
  if (target.kind === "file") return write(target, module, flags, io);
  // A stream is styled as a file beside the input would be.
  const { dir, name } = parse(input);
  const code = await formatFor(join(dir, `${name}.${target.form.language}`), module.code);
  if (target.path === undefined) return print(io, code);
  await appendFile(target.path, code).catch((error: unknown) => {
    throw new Failure(`${target.path}: cannot be written: ${reasonOf(error)}`);
  });
}

async function write(
  target: FileTarget,
  { code, declarations }: Packaged,
  flags: CompileFlags,
  io: Io,
): Promise<void> {
  const outputs = new Map([[target.path, await formatFor(target.path, code)]]);
  if (target.declarations && declarations) {
    outputs.set(target.declarations, await formatFor(target.declarations, declarations));
  }
  const faults: string[] = [];
  for (const [path, text] of outputs) {
    const state = await compareFile(path, text);
    if (state === "fresh") {
      if (flags.watch) say(io, `${path} is up to date`);
    } else if (flags.check) {
      faults.push(`${path} is ${state}`);
    } else {
      await replaceFile(path, text);
      if (flags.watch) say(io, `wrote ${path}`);
    }
  }
  if (faults.length > 0) {
    throw new Failure(`${faults.join(" and ")}; run the same command without --check`);
  }
}
