/** Typed calls to the functions of a file that runs in other threads. */
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Tinypool, type Options } from "tinypool";
import { Failure } from "../cli/failures.js";

type Tasks = Readonly<Record<string, (argument: never) => unknown>>;

type Call = Readonly<{ task: string; argument: unknown }>;

/** A thread runs the built file, whether this one is bundled, built or source. */
const builtTools = join(
  createRequire(import.meta.url).resolve("fo2ts/package.json"),
  "../dist/compiler/tools",
);

export class Pool<T extends Tasks> {
  readonly #pool: Tinypool;

  /** @param entry A file below `tools`, whose default export is `serve(tasks)`. */
  constructor(entry: string, size: number, options: Options = {}) {
    const filename = pathToFileURL(join(builtTools, entry)).href;
    this.#pool = new Tinypool({ ...options, filename, minThreads: size, maxThreads: size });
  }

  async run<Name extends keyof T & string>(
    task: Name,
    argument: Parameters<T[Name]>[0],
  ): Promise<Awaited<ReturnType<T[Name]>>> {
    try {
      return await this.#pool.run({ task, argument } satisfies Call);
    } catch (error) {
      if (!(error instanceof Error)) throw Object.assign(new Error(), error);
      const isOutOfMemory = "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
      throw isOutOfMemory ? new Failure("a thread ran out of memory") : error;
    }
  }

  /** Ends the threads at once. Calls that are under way fail. */
  close(): Promise<void> {
    return this.#pool.destroy();
  }
}

export function serve(tasks: Tasks): (call: Call) => Promise<unknown> {
  return async ({ task, argument }) => {
    try {
      return await tasks[task]!(argument as never);
    } catch (error) {
      // An `Error` would lose its name on the way, and the name decides how it is reported.
      const { name, message, stack } = error as Error;
      throw { name, message, stack };
    }
  };
}
