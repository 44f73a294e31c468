import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Project } from "../cli/support.js";
import { assertFormats } from "./properties.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

test("formatting keeps the meaning, the tokens and the comments, and is stable", () =>
  assertFormats(2000, 2));

test("prettier's own command finds the plugin in the package", () => {
  const project = new Project({
    ".prettierrc": '{ "plugins": ["fo2ts/prettier"] }',
    "q.fo": "A(x)∧B( x )",
  });
  mkdirSync(project.path("node_modules"));
  symlinkSync(root, project.path("node_modules/fo2ts"));
  const prettier = `${root}node_modules/prettier/bin/prettier.cjs`;
  const options = { cwd: project.folder, encoding: "utf8" };
  expect(execFileSync(process.execPath, [prettier, "q.fo"], options)).toBe("A(x) ∧ B(x)\n");
});
