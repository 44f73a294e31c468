import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { scenario } from "../support/random.js";
import { share, sized } from "../support/share.js";
import { App } from "./app.js";
import { queries, typed } from "./queries.js";
import { resolutions, typeFaults } from "./type-check.js";

const everything = { order: true, distance: true, counting: true, defs: true };
const random = [
  ...fc.sample(scenario({ ...everything, orderBy: true, sorts: true }), { seed: 1, numRuns: 30 }),
  ...fc.sample(scenario(everything), { seed: 2, numRuns: 30 }),
  ...fc.sample(scenario({ ...everything, hubs: true, free: 3 }), { seed: 3, numRuns: 16 }),
  ...fc.sample(scenario({ ...everything, orderBy: true, lazy: true }), { seed: 4, numRuns: 16 }),
  ...fc.sample(scenario({ ...everything, orderBy: true, live: true }), { seed: 5, numRuns: 24 }),
].map(({ source }, at) => [`random${at}`, source] as const);
const sources = share([...Object.entries({ ...queries, typed }), ...random], 8);

const outputs = [
  { form: "TypeScript", options: {}, every: 1 },
  { form: "declarations", options: { language: "js" }, every: 3 },
  // Each of these brings its own copy of the runtime to check.
  { form: "inlined TypeScript", options: { inlineRuntime: true }, every: 8 },
  { form: "inlined declarations", options: { inlineRuntime: true, language: "js" }, every: 17 },
] as const;

describe.each(outputs.slice(0, sized(1, 4)))("$form", ({ options, every }) => {
  const app = new App();
  const files: string[] = [];
  beforeAll(async () => {
    for (const [name, source] of sources.filter((_, at) => at % every === 0)) {
      files.push(await app.compile(name, source, options));
    }
  });

  test.each(share(resolutions, 2))("checks under every flag with %s resolution", (resolution) => {
    expect(typeFaults(app, files, resolution)).toEqual([]);
  });
});

test("the check finds errors, `any` and directives", () => {
  const app = new App({
    "unused.ts": "export function f(x: number): void {}",
    "inferred.ts": 'export const x = JSON.parse("1");',
    "silenced.ts": "// @ts-nocheck\nexport {};",
  });
  expect(typeFaults(app, ["unused.ts", "inferred.ts", "silenced.ts"])).toEqual([
    expect.stringMatching(/^unused.ts:1: 'x' is declared/),
    expect.stringMatching(/^inferred.ts:1: any/),
    expect.stringMatching(/^silenced.ts:1: the checker is silenced/),
  ]);
});

/** An unneeded `@ts-expect-error` is itself an error, so this pins down what is refused too. */
const usage = `
import { count, prepare, variables, type Answer, type Database } from "./plain.js";
import * as ordered from "./ordered.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(proof: Same<A, B>): boolean => proof;

const db = { Follows: [[1, 2]], Saw: [[2, "Ran"]], Account: [7n] } as const satisfies Database;
function* follows(): Generator<[number, number]> { yield [1, 2]; }
const frozen: readonly (readonly [number, number])[] = [[1, 2]];

prepare({ Follows: [[1, 2]], Saw: [{ who: 2, film: "Ran" }], Account: [[7n]] });
prepare({ ...db, Follows: frozen });
prepare({ ...db, Follows: follows() });
prepare({ ...db, Follows: new Map([[1, 2]]) });
prepare({ ...db, Follows: new Set<[number, number]>(), Account: new Set([7n]) });
prepare({ ...db, Follows: [] });
prepare({ ...db, Follows: { columns: [new Int32Array(1), [2]] } });
prepare({ ...db, Saw: { columns: [new Float64Array(1), ["Ran"] as readonly string[]] } });
prepare({ ...db, Account: { columns: [new BigInt64Array(1)] } });
prepare(db, { domain: { Film: ["Ikiru"], Id: new Set([1n]) }, epsilon: 0.5, maxEntries: undefined });

// @ts-expect-error a row is too short
prepare({ ...db, Follows: [[1]] });
// @ts-expect-error a row is too long
prepare({ ...db, Follows: [[1, 2, 3]] });
// @ts-expect-error a bare value needs arity 1
prepare({ ...db, Follows: [1] });
// @ts-expect-error a film is a string
prepare({ ...db, Saw: [[2, 3]] });
// @ts-expect-error an id is a bigint
count({ ...db, Account: [7] });
// @ts-expect-error a key is missing
prepare({ ...db, Saw: [{ who: 2 }] });
// @ts-expect-error a key has the wrong type
prepare({ ...db, Saw: [{ who: "2", film: "Ran" }] });
// @ts-expect-error a column is missing
prepare({ ...db, Follows: { columns: [[1]] } });
// @ts-expect-error a column has the wrong type
prepare({ ...db, Saw: { columns: [[1], new Int32Array(1)] } });
// @ts-expect-error a relation is missing
prepare({ Follows: [], Saw: [] });
// @ts-expect-error the domain has the wrong type
prepare(db, { domain: { Film: [1] } });
// @ts-expect-error there is no such sort
prepare(db, { domain: { Actor: [1] } });

const index = prepare(db);
same<Answer, [number, string]>(true);
same<typeof variables, readonly ["u", "f"]>(true);
same<ReturnType<typeof count>, bigint>(true);
same<ReturnType<typeof index.at>, Answer | undefined>(true);
same<Parameters<typeof index.test>, Answer>(true);
for (const answer of index) same<typeof answer, Answer>(true);
index.forEach((u, f) => same<[typeof u, typeof f], Answer>(true));
// @ts-expect-error the columns are swapped
index.test("Ran", 1);
// @ts-expect-error there is no order
index.given(1);

const byFilm = ordered.prepare(db);
for (const answer of byFilm.given("Ran").given(1)) same<typeof answer, Answer>(true);
byFilm.given("Ran", 1).count();
// @ts-expect-error the film comes first
byFilm.given(1);
// @ts-expect-error the user comes next
byFilm.given("Ran").given("Ran");
// @ts-expect-error there are two variables
byFilm.given("Ran", 1, 2);
`;

const forms = [
  { language: "ts", inlineRuntime: false },
  { language: "js", inlineRuntime: false },
  { language: "ts", inlineRuntime: true },
  { language: "js", inlineRuntime: true },
] as const;

test.each(share(forms, 4))("an app sees the query's own types with %o", async (options) => {
  const app = new App({ "usage.ts": usage });
  const file = await app.compile("plain", typed, options);
  await app.compile("ordered", `${typed} order by f, u`, options);
  expect(typeFaults(app, ["usage.ts"])).toEqual([]);
  // Labels are invisible to the checker.
  expect(app.read(file)).toContain("export type Answer = [u: User, f: Film];");
});
