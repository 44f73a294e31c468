import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const wasm = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(readFileSync(wasm));

const text = readFileSync(
  new URL("../../compiler/syntax/fo.tmLanguage.json", import.meta.url),
  "utf8",
);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(text, "fo.tmLanguage.json"),
});
const grammar = (await registry.loadGrammar("source.fo"))!;

/** The pieces of the source whose innermost scope starts with `scope`. */
function pieces(source: string, scope: string): string[] {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.at(-1)!.startsWith(scope))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
  });
}

const file = `sort User: number // ids
relation Saw(who: User, film)
/** Films
  not seen. */
query unseen(u) := ¬Saw(u, _) AND ∃>=2 v'. dist[Saw](u, v')<-1.5 <-> true | u != "a\\n\\q"
order by u`;

test.each([
  ["storage.type", ["sort", "relation", "query"]],
  ["entity.name.type", ["User", "User"]],
  ["support.type", ["number"]],
  ["entity.name.function", ["Saw", "unseen", "Saw"]],
  ["comment.line", ["// ids"]],
  ["comment.block.documentation", ["/**", " Films", "  not seen. ", "*/"]],
  ["keyword.control", ["∃"]],
  ["keyword.operator", [":=", "¬", "AND", ">=", "<", "<->", "|", "!="]],
  ["keyword.other", ["order by"]],
  ["support.function", ["dist"]],
  ["constant", ["2", "-1.5", "true", "\\n"]],
  ["invalid", ["\\q"]],
  ["variable.language", ["_"]],
])("%s", (scope, expected) => {
  expect(pieces(file, scope)).toEqual(expected);
});

test("keywords that are names, or parts of names, are plain", () => {
  const source = "sort(x1) & color = def and notable(order, by, _a, or', größe)";
  expect(pieces(source, "storage")).toEqual([]);
  expect(pieces(source, "keyword")).toEqual(["&", "=", "and"]);
  expect(pieces(source, "variable.other")).toEqual([
    "x1",
    "color",
    "def",
    "order",
    "by",
    "_a",
    "or'",
    "größe",
  ]);
});

test("an unclosed string ends with its line", () => {
  expect(pieces('A("a\nB(x)', "entity.name.function")).toEqual(["A", "B"]);
});

test("`key` and `lazy` are modifiers only in their places", () => {
  const source =
    "relation R(key key: Id, key b, key) lazy query q(lazy, key) := lazy = key or a(key)";
  expect(pieces(source, "storage.modifier")).toEqual(["key", "key", "lazy"]);
  expect(pieces("live query q(live) := live = 1", "storage.modifier")).toEqual(["live"]);
  expect(pieces(source, "variable.other")).toEqual("key b key lazy key lazy key key".split(" "));
});
