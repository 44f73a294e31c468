/** The thread that plans. It answers each job in turn. */
import { parentPort } from "node:worker_threads";
import { planOf } from "./plan.js";
import type { Job } from "./planner.js";

// A failure is left unhandled: it ends the thread, and reaches the server as its `error` event.
parentPort!.on("message", async (job: Job) => parentPort!.postMessage(await planOf(job)));
parentPort!.postMessage("ready");
