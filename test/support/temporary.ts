/** Global set-up: one folder for all that a run writes, which goes when the run ends. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    temporary: string;
  }
}

export default function setup(project: TestProject): () => void {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "fo2ts-")));
  project.provide("temporary", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
