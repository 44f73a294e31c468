/** Follows the first section of docs/build.md to the letter. */
import { ok } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./app.js";

/** `clone` is a fresh copy of the repository. This leaves the tarball in it. */
export function followManual(clone: string): void {
  const section = readFileSync(join(clone, "docs/build.md"), "utf8").split(/^## /m)[1]!;
  const script: string[] = [];
  let shown: string | undefined;
  for (const [, lead, language, text] of section.matchAll(/(.*)\n\n```(\w*)\n([^]*?)```/g)) {
    if (language === "sh") script.push(text!);
    else if (language === "text") shown = text;
    else script.push(`cat > ${/`(\S+)`:$/.exec(lead!)![1]} <<'END'\n${text}END`);
  }
  const output = run(clone, "bash", "-ec", script.join("\n"));
  ok(shown && output.endsWith(shown), `the manual shows\n${shown}\nbut the output is\n${output}`);
}
