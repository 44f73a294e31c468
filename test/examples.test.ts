import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../compiler/index.js";
import { exampleNames, examplePath } from "./support/examples.js";

const read = (name, file) => readFileSync(examplePath(name, file), "utf8");

/** Worked out from each data.json on paper. */
const counts = {
  apart: 9n,
  division: 2n,
  kings: 840n,
  "non-edges": 18n,
  suggest: 9n,
  team: 6n,
  unseen: 11n,
};

test("every example has a known count", () => {
  expect(exampleNames).toEqual(Object.keys(counts));
});

describe.each(exampleNames)("%s", (name) => {
  test("has a fresh module; `npm run examples` renews it", async () => {
    const compiled = await compile(read(name, `${name}.fo`), { fileName: `${name}.fo` });
    expect(compiled).toEqual({ code: read(name, `${name}.ts`), warnings: [] });
  });

  test("answers on its data", async () => {
    const { prepare } = await import(examplePath(name, `${name}.ts`));
    const index = prepare(JSON.parse(read(name, "data.json")));
    expect([index.count(), BigInt([...index].length)]).toEqual([counts[name], counts[name]]);
  });
});

test("the blue and red module is short enough to read", () => {
  const [beforePositions] = read("apart", "apart.ts").split("// ---- Positions");
  expect(beforePositions.split("\n").length).toBeLessThan(165);
});

test.each([
  ["apart", "On a ring of a million nodes there are 249999500000."],
  ["unseen", "User 2 has 2 films to discover; the first is Nosferatu."],
  ["non-edges", "Drew 100000 of 4999850000 non-edges."],
])("the program beside %s runs", (name, line) => {
  const output = execFileSync(process.execPath, ["--import", "tsx", examplePath(name, "main.ts")]);
  expect(String(output)).toContain(line);
});

test("a comment names no table that only a later section builds", () => {
  const [beforeCounting, counting] = read("division", "division.ts").split("// ---- Counting");
  expect(counting).toContain("HasRequiredNotPassed(s) :=");
  expect(beforeCounting).not.toContain("HasRequiredNotPassed");
});
