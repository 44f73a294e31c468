import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { share } from "../support/share.js";
import { App } from "./app.js";
import { observe } from "./observe.js";
import { database, queries } from "./queries.js";

test.each(share(["guardedBlockers", "sentence", "merged"], 3))(
  "%s in JavaScript has the answers, comments and paragraphs of the TypeScript",
  async (name) => {
    const app = new App();
    await app.compile("typed", queries[name]!, { prettier: {} });
    await app.compile("q", queries[name]!, { prettier: {}, language: "js" });
    const comments = (file: string): string[] | null => app.read(file).match(/^ *(\/\/|\/?\*).*/gm);
    expect(comments("q.js")).toEqual(comments("typed.ts"));
    expect(app.read("q.js")).toMatch(/}\n\n\/\/ ---- Listing: .* -+\n\n/);
    expect(app.read("q.d.ts").split("\n")[0]).toBe(app.read("typed.ts").split("\n")[0]);
    expect(observe(app.load("q.js"), database)).toEqual(observe(app.load("typed.ts"), database));
  },
);

test("only JavaScript comes with declarations, and both follow the app's style", async () => {
  expect(await compile("A(x)")).not.toHaveProperty("declarations");
  const prettier = { semi: false, singleQuote: true };
  const { code, declarations } = await compile("A(x)", { language: "js", prettier });
  for (const text of [code, declarations]) expect(text).toContain("from 'fo2ts/runtime'\n");
});

test("an unknown language is refused", async () => {
  await expect(compile("A(x)", { language: "tsx" as "ts" })).rejects.toThrow(/"ts" or "js"/);
});
