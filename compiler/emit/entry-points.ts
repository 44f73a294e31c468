/** `prepare` and `count`, which hand the module's functions to the runtime. */
import { StructureKind, type StatementStructures } from "ts-morph";
import { counterOf, rankerOf } from "./counts.js";
import { listerOf, testerOf } from "./listings.js";
import type { Module } from "./module.js";
import { doc, list, literal } from "./text.js";

type Entries = Readonly<{ summary: string; prepare: readonly string[]; counts: string }>;

export function emitEntryPoints(module: Module, indexType: string): StatementStructures[] {
  const { query, runtime } = module;
  const { summary, prepare, counts } = query.live ? live(module) : fixed(module, indexType);
  const parameters = [
    {
      name: "db",
      type: `${query.live ? "Partial<Database>" : "Database"} | ${runtime}.Preencoded`,
      hasQuestionToken: query.live,
    },
    { name: "options", type: "Options", hasQuestionToken: true },
  ];
  const entry = { kind: StructureKind.Function, isExported: true, parameters } as const;
  return [
    {
      ...entry,
      name: "prepare",
      docs: doc(`${summary}. It copies what it keeps of \`db\`.`),
      returnType: "Index",
      statements: prepare.join("\n"),
    },
    {
      ...entry,
      name: "count",
      docs: doc("The exact number of answers. It builds only what counting needs."),
      returnType: "bigint",
      statements: `return ${runtime}.sum(${counts});`,
    },
  ];
}

const sortsOf = ({ query, store }: Module): string =>
  list(query.head.map(({ sort }) => `${store}.sort(${literal(sort.name)})`));

const casesOf = (module: Module): string =>
  list(module.plan.code.listings.map((_, at) => `${listerOf(module, at)}(${module.store})`));

function fixed(module: Module, indexType: string): Entries {
  const { plan, query, runtime, store } = module;
  const [sorts, cases] = [sortsOf(module), casesOf(module)];
  const isMerged = plan.isMerged && !query.lazy;
  const hasKeys = query.relations.some(({ columns }) => columns.some(({ key }) => key));
  const open = (how: "load" | "borrow"): string => {
    const opened = `${runtime}.${how}(schema, db, options)`;
    return hasKeys ? `${runtime}.checkKeys(schema, ${opened})` : opened;
  };
  return {
    summary: query.lazy
      ? "Indexes the relations, and derives nothing ahead"
      : "Builds the tables for testing and listing",
    prepare: [
      `const ${store} = ${open("load")};`,
      ...(isMerged ? [`const sorts = ${sorts};`] : []),
      `return ${runtime}.create${indexType}(${store}, {`,
      isMerged ? "sorts," : `sorts: ${sorts},`,
      `test: ${testerOf(module)}(${store}),`,
      `cases: ${isMerged ? `[${runtime}.mergeNests<Answer>(sorts, ${cases})]` : cases},`,
      `count: () => ${counterOf(module)}(${store}),`,
      `rankers: () => ${rankerOf(module)}(${store}),`,
      ...(query.lazy ? [`adapt: ${runtime}.walking,`] : []),
      "});",
    ],
    counts: `${counterOf(module)}(${open("borrow")})`,
  };
}

function live(module: Module): Entries {
  const { query, runtime, store } = module;
  const loaded = `${runtime}.loadLive(schema, db, options)`;
  return {
    summary: "Builds the tables for testing, listing and counting, which each update keeps current",
    prepare: [
      `return ${runtime}.createLiveIndex(${loaded}, (${store}) => ({`,
      `sorts: ${sortsOf(module)},`,
      `test: ${testerOf(module)}(${store}),`,
      `cases: ${casesOf(module)},`,
      ...(query.order ? ["isOrdered: true,"] : []),
      `count: ${counterOf(module)}(${store}),`,
      `rankers: () => ${rankerOf(module)}(${store}),`,
      "}));",
    ],
    counts: `${counterOf(module)}(${loaded})()`,
  };
}
