import { expect, test } from "vitest";
import type { QueryModule } from "../../compiler/tools/instantiate.js";
import { compile } from "../../compiler/index.js";
import { inlineRuntime } from "../../compiler/package/inline.js";
import { graphOf } from "../../compiler/package/runtime-graph.js";
import { share } from "../support/share.js";
import { App } from "./app.js";
import { observe } from "./observe.js";
import { database, queries } from "./queries.js";
import { typeFaults } from "./type-check.js";

type Inlined = QueryModule & Record<"DataError" | "LimitError", typeof Error>;

const forms = [
  ["blockers", "ts"],
  ["near", "js"],
  ["merged", "js"],
  ["star", "ts"],
] as const;

test.each(share(forms, 4))(
  "%s inlined in %s answers as it does with the import",
  async (name, language) => {
    const app = new App();
    await app.compile("plain", queries[name]!);
    await app.compile("inlined", queries[name]!, { inlineRuntime: true, language });
    expect(app.read(`inlined.${language}`)).not.toMatch(/^import\b|\bimport\(|\brequire\(/m);
    const expected = observe(app.load("plain.ts"), database);
    expect(expected.answers).not.toEqual([]);
    expect(observe(app.load(`inlined.${language}`), database)).toEqual(expected);
  },
);

test("the module exports the errors that it throws, and nothing else of the runtime", async () => {
  const app = new App();
  await app.compile("plain", queries["projection"]!);
  await app.compile("q", queries["projection"]!, { inlineRuntime: true });
  const module = app.load<Inlined>("q.ts");
  expect(() => module.prepare({})).toThrow(module.DataError);
  expect(() => module.prepare(database, { maxEntries: 1 })).toThrow(module.LimitError);
  const added = Object.keys(module).filter((name) => !(name in app.load("plain.ts")));
  expect(added).toEqual(["DataError", "LimitError"]);
});

test("a part of the runtime is there only if the query needs it", async () => {
  const parts = async (source: string): Promise<string[]> => {
    const { code } = await compile(source, { inlineRuntime: true, prettier: false });
    return ["findBlockers", "merge", "nearPairs", "requireInterface"].filter((name) =>
      new RegExp(`^function ${name}\\b`, "m").test(code),
    );
  };
  expect(await parts("A(x)")).toEqual([]);
  expect(await parts(queries["blockers"]!)).toEqual(["findBlockers"]);
});

test("inlining follows scopes, whatever the runtime's files call things", () => {
  const graph = graphOf({
    "index.ts": `export { DataError, LimitError } from "./errors.js";
      export { first as run } from "./first.js";`,
    "errors.ts":
      "export class DataError extends Error {}\nexport class LimitError extends Error {}",
    "first.ts": `import { second as next, Base } from "./second.js";
      const SIZE = 1;
      const unused = 2;
      class Derived extends Base {}
      export function first(unused: number): Map<string, unknown> {
        const second = { SIZE, unused };
        return new Map([["all", [second, next(), new Derived().SIZE]]]);
      }`,
    "second.ts": `const { SIZE } = { SIZE: 10 };
      export class Base { SIZE = SIZE + 1; }
      /** Kept with its function. */
      export const second = (): number => SIZE;`,
  });
  const code = inlineRuntime(
    `import * as runtime from "fo2ts/runtime";
    export type Map = number;
    export function result(first: Map = 5): unknown { return runtime.run(first).get("all"); }`,
    graph,
  );
  const app = new App({ "q.ts": code });
  expect(app.load<{ result(): unknown }>("q.ts").result()).toEqual([
    { SIZE: 1, unused: 5 },
    10,
    11,
  ]);
  expect(typeFaults(app, ["q.ts"])).toEqual([]);
  expect(code).toContain("/** Kept with its function. */");
});
