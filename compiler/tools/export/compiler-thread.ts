/** A thread that checks and compiles a worker's job. That takes long, and the worker must renew its locks. */
import { Dataset } from "../../../runtime/index.js";
import { compileFor } from "../cli/compile-for.js";
import { Failure } from "../cli/failures.js";
import { serve } from "../parallel/pool.js";
import { sha256 } from "./digest.js";
import { toQueryFile, type Work } from "./job.js";

/** The module's script, if this machine has the very dataset and makes the very module of the plan. */
async function compile({
  work,
  bytes,
}: Readonly<{ work: Work; bytes: Uint8Array }>): Promise<string> {
  const { plan, query, data } = work;
  if (sha256(bytes) !== plan.dataset)
    throw new Failure(`${data} is not the dataset that the job was made for`);
  const file = await toQueryFile(query);
  const { script } = await compileFor({ file, db: Dataset.fromBytes(bytes) });
  if (sha256(script) === plan.module) return script;
  throw new Failure("this worker's fo2ts compiles the query otherwise than the job's did");
}

const tasks = { compile };

export type CompilerTasks = typeof tasks;

export default serve(tasks);
