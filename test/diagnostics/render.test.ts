import { expect, test } from "vitest";
import { checkSource } from "../../compiler/check/index.js";
import { renderDiagnostic } from "../../compiler/diagnostics/render.js";
import { diagnose } from "../check/helpers.js";

const render = (source: string, fileName = "q.fo"): string[] =>
  renderDiagnostic(diagnose(source)[0]!, source, fileName).split("\n");

test.each(["\n", "\r\n", "\r"])("place, line, carets, note and hint, with %j", (lineEnd) => {
  expect(render(`\uFEFFrelation Saw(who)${lineEnd}Saw(x, y)${lineEnd}`)).toEqual([
    "q.fo:2:1: error[wrong-arity]: `Saw` takes 1 argument, but has 2 here",
    "  2 | Saw(x, y)",
    "    | ^^^",
    "  q.fo:1:10: note: it is declared here",
    "  1 | relation Saw(who)",
    "    |          ^^^",
    "  hint: remove the extra arguments",
  ]);
});

test("the end of the file has a caret", () => {
  expect(render("A(x) &\n").slice(1, 3)).toEqual(["  1 | A(x) &", "    |       ^"]);
});

test("carets stop at the end of the line", () => {
  expect(render("forall y. A(y)\n& B(y)").slice(1, 3)).toEqual([
    "  1 | forall y. A(y)",
    "    | ^^^^^^^^^^^^^^",
  ]);
});

test("carets line up after tabs and wide characters", () => {
  expect(render("\t名(𝑥) @").slice(1, 3)).toEqual(["  1 |   名(𝑥) @", "    |         ^"]);
});

test("a long line is shown around its fault", () => {
  const [, line = "", carets = ""] = render(`${"A(x) & ".repeat(500)}@${" & A(x)".repeat(500)}`);
  expect(line).toMatch(/^ {2}1 \| \.\.\..{120}\.\.\.$/);
  expect(carets.indexOf("^")).toBe(line.indexOf("@"));
});

test("control characters are escaped wherever they are", () => {
  expect(render("/*\u202e*/\u001b[2J", "a\nb.fo").slice(0, 3)).toEqual([
    "a\\u{a}b.fo:1:6: error[unexpected-character]: unexpected character `\\u{1b}`",
    "  1 | /*\\u{202e}*/\\u{1b}[2J",
    "    |             ^^^^^^",
  ]);
});

test("a CompileError's message shows all of its diagnostics", () => {
  expect(() => checkSource("query q() := E(x, y)", "q.fo")).toThrow(
    expect.objectContaining({
      name: "CompileError",
      message: expect.stringMatching(/^q\.fo:1:16: error.*\n\nq\.fo:1:19: error/s) as unknown,
    }) as Error,
  );
});
