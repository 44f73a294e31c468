/** Any word can name anything: the module gives the answers that it gives with plain names. */
import { expect, test } from "vitest";
import type { QueryModule } from "../../compiler/tools/instantiate.js";
import { compile } from "../../compiler/index.js";
import { graphOf } from "../../compiler/package/runtime-graph.js";
import { sources } from "../../compiler/package/runtime-sources.js";
import { parse, scopedNames } from "../../compiler/package/syntax.js";
import { share, sized } from "../support/share.js";
import { App } from "./app.js";
import { database } from "./queries.js";
import { typeFaults } from "./type-check.js";

const plain = {
  sort: "Node",
  link: "E",
  color: "A",
  def: "D",
  column: "c",
  head: "x",
  bound: "z",
};
type Names = typeof plain;
const roles = Object.keys(plain) as (keyof Names)[];

/** Both have blockers, skips and sums. The second also merges cases and measures distance. */
const bodies = [
  ({ link, color, def, head, bound }: Names) =>
    `${color}(${head}) & !${link}(${head}, Y) & ${def}(Y) &
     exists ${bound}. Goal(${bound}) & !${link}(${head}, ${bound}) & !${link}(${bound}, Y)`,
  ({ link, color, def, head, bound }: Names) =>
    `(${def}(${head}) & dist[${link}](${head}, Y) > 1) | (${color}(Y) & Y < ${head} &
     exists>=2 ${bound}. ${link}(${bound}, Y)) order by Y`,
];

function sourceOf(names: Names, variant: number): string {
  const { sort, link, color, def, column, head, bound } = names;
  return `${sort === "Element" ? "" : `sort ${sort}: number`}
    relation ${link}(${column}: ${sort}, To: ${sort})
    relation ${color}(${column}: ${sort})
    relation Goal(To: ${sort})
    def ${def}(${head}) := exists ${bound}. ${link}(${head}, ${bound}) & !${color}(${bound})
    query Q(${head}, Y) := ${bodies[variant % bodies.length]!(names)}`;
}

function observe(module: QueryModule, { sort, link, color, column }: Names, more: object = {}) {
  const rows = database.E.map(([from, to]) => ({ [column]: from, To: to }));
  const db = { ...more, [link]: rows, [color]: database.A, Goal: database.B };
  const options = { domain: { [sort]: [9] } };
  const index = module.prepare(db, options);
  const answers = [...index];
  const visited: unknown[] = [];
  index.forEach((...answer) => void visited.push(answer));
  expect(visited).toEqual(answers);
  expect(answers.map((_, at) => index.at(at))).toEqual(answers);
  expect(answers.filter((answer) => !index.test(...answer))).toEqual([]);
  expect(module.count(db, options)).toBe(BigInt(answers.length));
  return answers.map(String).sort();
}

const reference = new App();
const expected: string[][] = [];
const emitted = new Set<string>();
for (const variant of bodies.keys()) {
  const file = await reference.compile(`q${variant}`, sourceOf(plain, variant));
  expected.push(observe(reference.load(file), plain));
  for (const { text } of scopedNames(parse(reference.read(file)))) emitted.add(text);
}

const words = (text: string): string[] => text.trim().split(/\s+/);
const awkward = words(`
  class Object Array index prepare __proto__ x' x'' xPrime x₁ x1 π 名前 𝑥 constructor toString
  hasOwnProperty columns length then default await yield let static arguments eval this new in of as
  async type typeof undefined null NaN Infinity Math BigInt Symbol Number Map Iterable globalThis
  exports require module number string any never object unknown infer keyof readonly asserts
  store runtime fo2ts visit total i schema variables count Answer Database Index Options Store
  Element DataError`);
const graph = graphOf(sources);
const isFree = (word: string): boolean => !/^(Y|Q|To|Goal|_)$|\$/.test(word);

async function expectToWork(namings: readonly Names[]): Promise<void> {
  const app = new App();
  const files: string[] = [];
  for (const [at, names] of namings.entries()) {
    const source = sourceOf(names, at);
    const file = await app.compile(`q${at}`, source);
    files.push(file);
    expect
      .soft(() => {
        const module = app.load(file);
        expect(module.variables).toEqual([names.head, "Y"]);
        expect(observe(module, names)).toEqual(expected[at % bodies.length]);
      }, source)
      .not.toThrow();
  }
  const withNames = (fault: string): string =>
    `${fault} ${JSON.stringify(namings[Number(/\d+/.exec(fault))])}`;
  expect(typeFaults(app, files).map(withNames)).toEqual([]);
}

test("the plain queries have some answers and lack others", () => {
  for (const answers of expected) expect(answers.length).toSatisfy((n) => n > 3 && n < 40);
});

test("each awkward word works in each role", async () => {
  const namingFrom = (start: number): Names =>
    Object.fromEntries(
      roles.map((role, at) => [role, awkward[(start + at) % awkward.length]]),
    ) as Names;
  await expectToWork(share([...awkward.keys()], 3 * roles.length).map(namingFrom));
});

test("each word of the emitter and each export of the runtime works in many roles at once", async () => {
  const own = [...new Set([...emitted, ...graph.exports.keys()])].filter(isFree);
  const others = { link: "Edge", color: "Mark", def: "Rule", head: "Head", bound: "Bound" };
  await expectToWork(
    share(own, 50).map((word, at) => ({
      ...others,
      sort: word,
      column: word,
      [["link", "color", "def"][at % 3]!]: word,
      [at % 4 < 2 ? "head" : "bound"]: word,
    })),
  );
});

test.each(sized([], ["ts", "js"] as const))(
  "no word of an inlined runtime clashes with a sort or a relation, in %s",
  async (language) => {
    const names = { ...plain, link: "sum", color: "load", head: "add", bound: "SkipTable" };
    const all = [...new Set([...graph.words, ...awkward, "RuntimeStore", "runtimeSum"])]
      .filter(isFree)
      .filter((word) => ![...Object.values(names), "Element"].includes(word));
    const declarations = all.map(
      (word) => `sort ${word}: string; relation ${word}(${word}: ${word});`,
    );
    const app = new App();
    const source = `${declarations.join("\n")}\n${sourceOf(names, 0)}`;
    const file = await app.compile("q", source, { inlineRuntime: true, language });
    const module = app.load<QueryModule & { DataError: typeof Error }>(`q.${language}`);
    expect(observe(module, names, Object.fromEntries(all.map((word) => [word, []])))).toEqual(
      expected[0],
    );
    expect(() => module.prepare({})).toThrow(module.DataError);
    expect(typeFaults(app, [file])).toEqual([]);
  },
);

test("a name changes only on a real clash", async () => {
  const { code } = await compile(`sort Array: number
    relation Object(from: Array, to: Array)
    query q(index: Array, class: Array, x': Array, sum: Array) := Object(index, class) & Object(x', sum)`);
  expect(code).toContain("Answer = [index: Array, class_: Array, xPrime: Array, sum: Array]");
  expect(code).toContain(`variables = ["index", "class", "x'", "sum"]`);
  expect(code).toMatch(/const index = .*const class_ = /s);
  expect(code).toMatch(/const sum = /);
});
