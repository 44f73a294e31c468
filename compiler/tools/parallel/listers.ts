import type { ListerTasks, Recipe, Scripted } from "./lister.js";
import { Pool } from "./pool.js";

type Argument<Name extends keyof ListerTasks> = Parameters<ListerTasks[Name]>[0];

/** Threads that list one query's answers. They take a while to start, which compiling can fill. */
export class Listers {
  readonly #pool: Pool<ListerTasks>;
  #script = "";

  /** @param backlog The tasks that each thread is handed at a time. */
  constructor(recipe: Recipe, threads: number, backlog = 1) {
    const options = { workerData: recipe, concurrentTasksPerWorker: backlog };
    this.#pool = new Pool("parallel/lister.js", threads, options);
  }

  /** Gives them the compiled module, once and before any task. */
  use(script: string): this {
    this.#script = script;
    return this;
  }

  run<Name extends keyof ListerTasks>(
    task: Name,
    argument: Omit<Argument<Name>, keyof Scripted>,
  ): Promise<Awaited<ReturnType<ListerTasks[Name]>>> {
    return this.#pool.run(task, { ...argument, script: this.#script } as Argument<Name>);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
