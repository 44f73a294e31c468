/** The entry point of a child process: `child.js TASK INPUT`. */
import { send } from "./channel.js";
import { tasks, type TaskName } from "./index.js";

const [name, input] = process.argv.slice(2) as [TaskName, string];
try {
  const task = await tasks[name]();
  send({ kind: "done", value: await task(JSON.parse(input) as never) });
} catch (error) {
  send({ kind: "failed", reason: String(error) });
}
