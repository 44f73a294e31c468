import type { ListerTasks, Recipe } from "./lister.js";
import { Pool } from "./pool.js";

export type Listers = Pool<ListerTasks>;

/** @param backlog The tasks that each thread is handed at a time. */
export function startListers(recipe: Recipe, threads: number, backlog = 1): Listers {
  const options = { workerData: recipe, concurrentTasksPerWorker: backlog };
  return new Pool("parallel/lister.js", threads, options);
}
