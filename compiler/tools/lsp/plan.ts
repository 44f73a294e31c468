import { describePlan } from "../editor/hover.js";
import { explain } from "../explain/index.js";
import type { Job, Planned } from "./planner.js";

export async function planOf({ source, fileName, files }: Job): Promise<Planned> {
  const explanation = await explain(source, { fileName, readImport: (path) => files.get(path)! });
  return { warnings: explanation.warnings, paragraphs: describePlan(explanation) };
}
