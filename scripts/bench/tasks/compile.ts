import type * as compilerModule from "../../../dist/compiler/index.js";
import { importBuilt } from "./built.js";
import { once, repeatedly } from "./measure.js";

type Compiler = typeof compilerModule;
type CompileTime = Readonly<{ start: number; cold: number; median: number; lines: number }>;

export async function compileTime(source: string): Promise<CompileTime> {
  const { value: compiler, time: start } = await once(() =>
    importBuilt<Compiler>("compiler/index.js"),
  );
  const { result, cold, median } = await repeatedly(
    async () => (await compiler.compile(source)).code,
  );
  return { start, cold, median, lines: result.trimEnd().split("\n").length };
}
