/** Reads the intermediate results off a plan. Each stage is printed whole before the next. */
import { printQuery } from "../../check/print.js";
import { not } from "../../decompose/formula.js";
import { distinctNames } from "../../decompose/print.js";
import type { Analysis } from "../../pipeline.js";
import { allOf, isAlways, type CasePlan, type Plan } from "../../plan/ir.js";
import { namesOf } from "../../plan/names.js";
import { printCondition, printListing } from "../../plan/print.js";
import { explainCosts } from "./bounds.js";
import type { Explanation, Loop, Term } from "./explanation.js";
import { Glossary } from "./glossary.js";
import { skipTablesOf } from "./skips.js";

/** Names are given out on first use, so emit the plan first if they are to be the module's. */
export function explainStages({ plan, warnings }: Analysis): Explanation {
  const { query, head, local, partitions, cases } = plan.decomposition;
  const glossary = new Glossary(plan);
  const localForm = glossary.print("gaifman", local);
  const split = partitions?.map((partition) => ({
    blocks: partition.blocks.map(distinctNames),
    formula: glossary.print("partitions", partition.formula),
    cases: partition.cases.map((each) => cases.indexOf(each) + 1),
  }));
  const products = plan.cases.map(({ case: { formula, sentence, factors, between } }, at) => ({
    number: at + 1,
    formula: glossary.print("products", formula),
    sentence: glossary.print("products", sentence),
    factors: factors.map((factor) => ({
      block: distinctNames(factor.block),
      formula: glossary.print("products", factor.formula),
    })),
    between: between.map((each) => glossary.print("products", each)),
  }));
  const loops = plan.cases.map((each) => explainLoops(plan, each, glossary));
  const terms = plan.cases.map((each) => explainSum(plan, each, glossary));
  const costs = explainCosts(plan, glossary);
  return {
    query: {
      text: printQuery({ ...query, doc: undefined }),
      variables: distinctNames(head),
      order: plan.order ? distinctNames(plan.order) : null,
    },
    localForm,
    definitions: glossary.definitions,
    partitions: split ?? null,
    cases: plan.cases.map(({ listing }, at) => ({
      ...products[at]!,
      loops: loops[at]!,
      pseudocode: printListing(listing, namesOf(plan)),
      terms: terms[at]!,
    })),
    ...costs,
    warnings,
  };
}

function explainLoops(plan: Plan, { levels, listing }: CasePlan, glossary: Glossary): Loop[] {
  const skipTables = skipTablesOf(listing);
  return levels.map(({ variable, guard, killers, bounds, tests, lapse }) => {
    const skips = skipTables.find((table) => table.variable === variable);
    return {
      variable: variable.name,
      sort: variable.sort.name,
      guard: guard ? glossary.print("loops", guard) : null,
      killers: killers.map((killer) => glossary.print("loops", not(killer))),
      range: bounds.map((bound) => glossary.print("loops", bound)),
      tests: tests.map((test) => glossary.print("loops", test)),
      skipTable: skips ? namesOf(plan).skips(skips) : null,
      guaranteed: lapse === undefined,
    };
  });
}

function explainSum(plan: Plan, { count }: CasePlan, glossary: Glossary): Term[] {
  const names = namesOf(plan);
  return count.terms.map((term) => {
    const condition = allOf([count.condition, term.condition]);
    return {
      coefficient: String(term.coefficient),
      condition: isAlways(condition) ? null : printCondition(condition, names).join("\n"),
      factors: term.factors.map(({ formula, summed, amount }) => ({
        variables: distinctNames(summed),
        formula: glossary.print("counting", formula, summed),
        table: amount.kind === "tally" ? names.counted(amount.tally) : null,
      })),
    };
  });
}
