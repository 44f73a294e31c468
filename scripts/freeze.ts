/**
 * Freezes generated modules and their answers, for test/package/frozen.test.ts to run on every later
 * runtime. Run it when the runtime's interface number rises. A set is never touched after a release;
 * before one, `npm run freeze -- --replace` makes it anew.
 */
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { instantiate } from "../compiler/tools/instantiate.js";
import { compile } from "../compiler/index.js";
import { INTERFACE } from "../runtime/version.js";
import { database, queries } from "../test/package/queries.js";

type Module = Readonly<{ name: string; code: string; calls: ReadonlySet<string> }>;

/** A few modules that between them name every export and every member that any of them names. */
function cover(modules: readonly Module[]): Module[] {
  const missing = new Set(modules.flatMap(({ calls }) => [...calls]));
  const worth = ({ calls, code }: Module): number =>
    [...calls].filter((call) => missing.has(call)).length / code.length;
  const chosen: Module[] = [];
  while (missing.size > 0) {
    const best = modules.reduce((a, b) => (worth(b) > worth(a) ? b : a));
    for (const call of best.calls) missing.delete(call);
    chosen.push(best);
  }
  return chosen;
}

const folder = new URL(`../test/package/frozen/interface-${INTERFACE}/`, import.meta.url);
if (existsSync(folder) && !process.argv.includes("--replace")) {
  console.error(`interface ${INTERFACE} is frozen; if it was never released, pass --replace`);
  process.exit(1);
}

const modules: Module[] = [];
for (const [name, source] of Object.entries(queries)) {
  const { code } = await compile(source, { fileName: `${name}.fo` });
  modules.push({ name, code, calls: new Set(code.match(/\bruntime\.\w+|\.[A-Za-z]\w*/g)) });
}
const chosen = cover(modules);
const answers = Object.fromEntries(
  chosen.map(({ name, code }) => [name, [...instantiate(code).prepare(database)]]),
);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const { name, code } of chosen) writeFileSync(new URL(`${name}.ts`, folder), code);
writeFileSync(new URL("answers.json", folder), `${JSON.stringify({ database, answers })}\n`);
console.log(`froze ${chosen.map(({ name }) => name).join(", ")}`);
