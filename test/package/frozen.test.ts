/**
 * Modules from earlier compilers, as an app would have committed them. They must go on working, so
 * a failure here is a fault in the runtime. `npm run freeze` adds a set.
 */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as runtime from "../../runtime/index.js";
import { INTERFACE } from "../../runtime/version.js";
import { App, checkout } from "./app.js";
import { consistentWith, observe } from "./observe.js";
import { typeFaults } from "./type-check.js";
import { longTest } from "../support/share.js";

type Recording = { database: object; answers: Record<string, unknown[][]> };

const frozen = join(checkout, "test/package/frozen");
const sorted = (rows: unknown[][]): string[] => rows.map((row) => JSON.stringify(row)).sort();

describe.each(readdirSync(frozen))("%s", (set) => {
  const app = new App();
  cpSync(join(frozen, set), app.folder, { recursive: true });
  const { database, answers } = JSON.parse(app.read("answers.json")) as Recording;

  test.each(Object.entries(answers))("%s still runs", (name, expected) => {
    const seen = observe(app.load(`${name}.ts`), database);
    expect(seen).toEqual(consistentWith(seen.answers));
    if (/^ \* +order by/m.test(app.read(`${name}.ts`))) expect(seen.answers).toEqual(expected);
    else expect(sorted(seen.answers)).toEqual(sorted(expected));
  });

  longTest("all still type-check", () => {
    const files = Object.keys(answers).map((name) => `${name}.ts`);
    expect(typeFaults(app, files)).toEqual([]);
  });
});

test("the sets use every export that is there for generated code", () => {
  expect(readdirSync(frozen)).toContain(`interface-${INTERFACE}`);
  const files = readdirSync(frozen, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const text = files.map((name) => readFileSync(join(frozen, name), "utf8"));
  const used = new Set(text.join("\n").match(/(?<=\bruntime\.)\w+/g));
  const unused = Object.keys(runtime).filter((name) => !used.has(name));
  expect(unused.sort()).toEqual(["DataError", "Dataset", "LimitError", "StaleError"]);
});
