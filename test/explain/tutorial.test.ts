/**
 * In docs/tutorial.md, the block after `<!-- explain pairs: Loops -->` is that section for the page's
 * query `pairs`, and the one after `<!-- code pairs: makeTest -->` is that function of its module.
 */
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { sectionsOf } from "../../compiler/tools/explain/sections.js";
import { renderExplanation, renderLines } from "../../compiler/tools/explain/text.js";
import { compile, explain } from "../../compiler/index.js";

const url = new URL("../../docs/tutorial.md", import.meta.url);
const page = readFileSync(url, "utf8").replaceAll("\r\n", "\n");

const QUOTE = /(<!-- (explain|code) (\w+): (.+) -->\n\n```\w+\n)[^]*?^```/gm;

const outputs = new Map(
  await Promise.all(
    Array.from(page.matchAll(/```fo\n(query (\w+)[^]*?)```/g), async ([, source, name]) => {
      const output = { explanation: await explain(source!), ...(await compile(source!)) };
      return [name!, output] as const;
    }),
  ),
);

function quote(kind: string, query: string, part: string): string {
  const { explanation, code } = outputs.get(query)!;
  if (kind === "explain") {
    const section = sectionsOf(explanation).find(({ title }) => title === part);
    expect(section, `explain has no section ${part}`).toBeDefined();
    return renderLines(section!)
      .map((line) => line.slice(2))
      .join("\n");
  }
  const start = code.indexOf(`\nfunction ${part}(`);
  expect(start, `the module has no function ${part}`).toBeGreaterThan(0);
  return code.slice(code.lastIndexOf("\n/**", start) + 1, code.indexOf("\n}\n", start) + 2);
}

test("the quoted output is fresh; `npm run tutorial` refreshes it", async () => {
  expect(page.match(QUOTE)).toHaveLength(page.match(/<!--/g)!.length);
  const fresh = page.replace(
    QUOTE,
    (_, head, kind, query, part) => `${head}${quote(kind, query, part)}\n\`\`\``,
  );
  await expect(fresh).toMatchFileSnapshot(fileURLToPath(url));
});

test("the names that the prose mentions are in the output", () => {
  const { explanation, code } = outputs.get("pairs")!;
  const output = code + renderExplanation(explanation).join("\n");
  const prose = page.replace(/^```[^]*?^```/gm, "");
  const names = prose.match(/(?<=`)(?:\w+[A-Z]\w*|[a-z]0)(?=`)/g)!;
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(output))).toEqual([]);
});

test("every file that the page links to exists", () => {
  const paths = page.match(/(?<=\]\()[^#)]+/g)!;
  expect(paths.filter((path) => !existsSync(new URL(path, url)))).toEqual([]);
});
