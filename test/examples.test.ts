import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../compiler/index.js";
import { exampleNames, examplePath } from "./support/examples.js";
import { longTest } from "./support/share.js";

const read = (name, file) => readFileSync(examplePath(name, file), "utf8");

/** The number of answers on each data.json. */
const counts = {
  apart: 9n,
  division: 2n,
  kings: 840n,
  "non-edges": 18n,
  permissions: 11n,
  rota: 4n,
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
    expect(compiled).toMatchObject({ code: read(name, `${name}.ts`), warnings: [] });
  });

  test("answers on its data", async () => {
    const { prepare } = await import(examplePath(name, `${name}.ts`));
    const index = prepare(JSON.parse(read(name, "data.json")));
    expect([index.count(), BigInt([...index].length)]).toEqual([counts[name], counts[name]]);
  });
});

test("the blue and red module is short enough to read", () => {
  const [beforePositions] = read("apart", "apart.ts").split("// ---- Positions");
  const lines = beforePositions.split("\n");
  expect(lines.length).toBeLessThan(175);
  expect(lines.filter((line) => !/^\s*(\/\/|\/?\*|$)/.test(line)).length).toBeLessThan(115);
});

longTest.each([
  ["apart", "On a ring of a million nodes there are 249999500000."],
  ["unseen", "User 2 has 2 films to discover; the first is Nosferatu."],
  ["permissions", "u3 can read 3 documents: design, diary, handbook."],
  ["non-edges", "Drew 100000 of 4999850000 non-edges."],
])("the program beside %s runs", (name, line) => {
  const output = execFileSync(process.execPath, ["--import", "tsx", examplePath(name, "main.ts")]);
  expect(String(output)).toContain(line);
});

test.each(exampleNames)("in %s, a comment names no table before it is defined", (name) => {
  const code = read(name, `${name}.ts`);
  const tables = Array.from(code.matchAll(/^function build(\w+)\(/gm), ([, table]) => table);
  const defs = read(name, `${name}.fo`).match(/(?<=^def )\w+/gm) ?? [];
  for (const table of tables.filter((each) => !defs.includes(each))) {
    const definition = code.lastIndexOf("\n/**", code.indexOf(`function build${table}(`));
    expect(code.slice(0, definition)).not.toMatch(new RegExp(`\\b${table}\\(`));
  }
  expect(tables).not.toEqual([]);
});

test.each([
  ["division", ["color", "candidates", "killer"]],
  ["suggest", ["color", "candidates", "killer"]],
  ["team", ["color", "candidates", "killer", "blocker"]],
])("the header of %s explains just the words %s", (name, words) => {
  const [header] = read(name, `${name}.ts`).split("@module");
  expect(header.match(/(?<=^ \* (?:A|The) )(?:color|candidates|killer|blocker)\b/gm)).toEqual(
    words,
  );
});

test("a cover by two takes under 450 lines, and no name in it is long", async () => {
  const { code } = await compile("forall f. Needed(f) -> Reads(a, f) | Reads(b, f)");
  expect(code.split("\n").length).toBeLessThan(450);
  expect((code + read("kings", "kings.ts")).match(/\w{24,}/g)).toBeNull();
});
