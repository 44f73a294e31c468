/** The plan's tables with the time to build each, and the bounds that those times add up to. */
import type { Plan, Stage, Table as PlanTable } from "../../plan/ir.js";
import { namesOf, relationsOf } from "../../plan/names.js";
import { nameOfTable, printRecipe } from "../../plan/print.js";
import { Walker } from "../../plan/walk.js";
import { degreeTo, N, ONE, printCost, product, sum, type Cost } from "./cost.js";
import type { Bound, Explanation, Table } from "./explanation.js";
import type { Glossary } from "./glossary.js";
import { skipTablesOf } from "./skips.js";
import { Timer } from "./time.js";

type Timed = Readonly<{ name: string; cost: Cost }>;

export function explainCosts(
  plan: Plan,
  glossary: Glossary,
): Pick<Explanation, "tables" | "bounds"> {
  const names = namesOf(plan);
  const timer = new Timer(plan);
  const timed = (table: PlanTable): Timed => ({
    name: nameOfTable(table, names),
    cost: timer.table(table),
  });
  const describe = (stage: Stage): Table[] =>
    plan.tables[stage].map((table) => {
      for (const relation of relationsOf(table)) glossary.define("tables", relation);
      const { name, cost } = timed(table);
      return {
        name,
        kind: table.kind,
        stage,
        pseudocode: printRecipe(table, names),
        time: printCost(cost),
      };
    });
  const skips = plan.cases
    .flatMap(({ listing }) => skipTablesOf(listing))
    .map((table): Timed => ({ name: names.skips(table), cost: timer.skipTable(table) }));

  // A relation of arity r has at most n·d^(r-1) distinct rows.
  const { relations } = plan.decomposition.query;
  const reading = sum([
    N,
    ...relations.map(({ columns }) => product([N, degreeTo(Math.max(0, columns.length - 1))])),
  ]);

  const prepared = walk((walker) => plan.tables.prepare.forEach((table) => walker.table(table)));
  const tested = walk((walker) => walker.condition(plan.test));
  const listed = walk((walker) => plan.cases.forEach(({ listing }) => walker.listing(listing)));
  const counted = walk((walker) => plan.cases.forEach(({ count }) => walker.sum(count)));
  const forCounting = tablesReadBy(plan, counted);
  const sums = plan.cases.map(({ count }) => timer.sum(count));

  return {
    tables: [
      ...describe("prepare"),
      ...skips.map(({ name, cost }): Table => ({
        name,
        kind: "skips",
        stage: "prepare",
        pseudocode: [],
        time: printCost(cost),
      })),
      ...describe("count"),
      ...describe("positions"),
    ],
    bounds: {
      prepare: boundOf([reading], [...plan.tables.prepare.map(timed), ...skips], prepared),
      count: boundOf([reading, ...sums], forCounting.map(timed), counted),
      test: boundOf([timer.condition(plan.test)], [], tested),
      delay: boundOf([ONE, ...plan.cases.map(({ listing }) => timer.delay(listing))], [], listed),
    },
  };
}

function walk(visit: (walker: Walker) => void): Walker {
  const walker = new Walker();
  visit(walker);
  return walker;
}

/** Walks on through every table that is read, directly or not. `count` builds just those. */
function tablesReadBy({ tables }: Plan, walker: Walker): PlanTable[] {
  const readersFirst = [...tables.prepare, ...tables.count].reverse();
  return readersFirst
    .filter((table) => {
      const parts =
        table.kind === "weights" || table.kind === "tally" ? [table] : relationsOf(table);
      const isRead = parts.some((part) => walker.reads.has(part));
      if (isRead) walker.table(table);
      return isRead;
    })
    .reverse();
}

function boundOf(others: readonly Cost[], tables: readonly Timed[], { lapses }: Walker): Bound {
  const terms = sum([...others, ...tables.map(({ cost }) => cost)]);
  const isLeading = ({ cost }: Timed): boolean =>
    cost.some((own) => terms.some(({ n, d }) => n === own.n && d === own.d));
  return {
    text: printCost(terms),
    terms,
    setBy: tables.filter(isLeading).map(({ name }) => name),
    guaranteed: lapses.length === 0,
  };
}
