/** The built compiler and its inlined output need nothing but a browser. */
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { launchBrowser } from "../support/browser.js";
import { checkout } from "./app.js";

const source = "A(x) & B(y) & !E(x, y)";
const options = { inlineRuntime: true, language: "js" } as const;

const script = `
import { compile } from "fo2ts";
globalThis.result = compile(${JSON.stringify(source)}, ${JSON.stringify(options)}).then(
  async ({ code }) => {
    const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    const { prepare } = await import(url);
    return { code, answers: [...prepare({ A: [1], B: [2, 3], E: [[1, 2]] })] };
  },
);`;

test("a page compiles a query to the same bytes, and runs it", async () => {
  const { outputFiles } = await build({
    stdin: { contents: script, resolveDir: checkout },
    platform: "browser",
    bundle: true,
    write: false,
    logLevel: "error",
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0]!.text });
  const { code } = await compile(source, options);
  expect(await page.evaluate("result")).toEqual({ code, answers: [[1, 3]] });
});
