import { join, parse } from "node:path";
import { resolveConfig, type Options as PrettierOptions } from "prettier";
import { compile } from "../../facade.js";
import { reasonOf } from "../load/load-error.js";
import { planBuilds, type Build } from "./builds.js";
import type { CompileFlags } from "./compile-command.js";
import { AlreadyReported, Failure, reportFailure } from "./failures.js";
import { say, type Io } from "./io.js";
import { compareFile, print, replaceFile } from "./output.js";
import { readQueryFile, reportWarnings } from "./query-file.js";

export async function compileFiles(
  files: readonly string[],
  flags: CompileFlags,
  io: Io,
): Promise<void> {
  const builds = planBuilds(files, flags);
  // A fault in one input keeps neither the others nor a watch from going on.
  const attempt = (build: Build): Promise<number> =>
    runBuild(build, flags, io).then(
      () => 0,
      (error: unknown) => reportFailure(error, io),
    );
  if (flags.watch) {
    const { watchBuilds } = await import("./watch.js");
    return watchBuilds(builds, attempt, io);
  }
  let failures = 0;
  for (const build of builds) failures += await attempt(build);
  if (failures > 0) throw new AlreadyReported();
}

async function runBuild(build: Build, flags: CompileFlags, io: Io): Promise<void> {
  const file = await readQueryFile(build.input, io);
  const { code, declarations, warnings } = await compile(file.source, {
    fileName: file.fileName,
    language: build.language,
    inlineRuntime: flags.inlineRuntime ?? false,
    prettier: await findStyle(build),
  });
  reportWarnings(warnings, file, flags, io);
  if (build.output === undefined) return print(io, code);

  const outputs = new Map([[build.output, code]]);
  if (build.declarations && declarations) outputs.set(build.declarations, declarations);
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
    throw new Failure(`${faults.join(" and ")}; compile ${file.fileName} without --check`);
  }
}

/** The app's prettier options for the output, which for standard output stands beside the input. */
async function findStyle({ input, output, language }: Build): Promise<PrettierOptions | undefined> {
  const { dir, name } = parse(input);
  const path = output ?? join(dir, `${name}.${language}`);
  try {
    return (await resolveConfig(path, { editorconfig: true, useCache: false })) ?? undefined;
  } catch (error) {
    const [reason] = reasonOf(error).split(/\n\s*\n/);
    throw new Failure(`the prettier configuration for ${path} cannot be read: ${reason}`);
  }
}
