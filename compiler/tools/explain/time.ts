/**
 * The worst-case time of a plan's parts. A loop costs its most iterations times its body, and a
 * probe of a table is constant.
 */
import {
  isNegatedLink,
  subformulas,
  type Relation,
  type Search,
  type Variable,
} from "../../decompose/formula.js";
import type {
  Amount,
  Condition,
  Listing,
  Plan,
  Probe,
  Row,
  SignedSum,
  SkipTable,
  Step,
  Table,
  View,
} from "../../plan/ir.js";
import { initialOf } from "../../plan/ir.js";
import { locate } from "../../plan/views.js";
import { Walker } from "../../plan/walk.js";
import { degreeTo, least, N, ONE, product, sum, ZERO, type Cost } from "./cost.js";
import { leavesOf, rowsGiven, rowsOf, searchesFor, valuesOf } from "./fan-out.js";

export class Timer {
  private readonly recipes = new Map<Relation, readonly Step[]>();
  private readonly known = new Map<object, Cost>();

  constructor({ tables }: Plan) {
    for (const table of Object.values(tables).flat()) {
      if (table.kind === "relation" && table.recipe.kind === "loops")
        this.recipes.set(table.relation, table.recipe.steps);
    }
  }

  /** Building a table, and indexing what it holds. Each has an array over the ids of a sort. */
  table(table: Table): Cost {
    return this.once(table, () => sum([N, this.filling(table)]));
  }

  /** A checkpoint's tree branches once for each killer, on the rows that hold a candidate. */
  skipTable({ candidates, killers }: SkipTable): Cost {
    const branchings = killers.map((view) =>
      view.kind === "trie" ? rowsOf(baseOf(view.table), view.columns.slice(-1)) : ONE,
    );
    return sum([N, product([sizeOf(candidates), ...branchings])]);
  }

  /** Without a lapse no loop has a dead end. With one, only the time of all the loops is a bound. */
  delay(listing: Listing): Cost {
    const walker = new Walker();
    walker.listing(listing);
    if (walker.lapses.length === 0) return ONE;
    const nests = listing.kind === "nest" ? [listing.steps] : listing.loops;
    return product(nests.map((steps) => this.steps(steps)));
  }

  sum({ condition, terms }: SignedSum): Cost {
    return sum([
      this.condition(condition),
      ...terms.map((term) => this.condition(term.condition)),
      ...terms.flatMap(({ factors }) => factors.map(({ amount }) => this.amount(amount))),
    ]);
  }

  condition(condition: Condition): Cost {
    switch (condition.kind) {
      case "probe":
        return this.once(condition.probe, () => this.steps(condition.probe.steps, condition.probe));
      case "not":
        return this.condition(condition.operand);
      case "and":
      case "or":
        return sum([ONE, ...condition.operands.map((operand) => this.condition(operand))]);
      case "iff":
        return sum([this.condition(condition.left), this.condition(condition.right)]);
      case "member":
      case "marked":
      case "fresh":
      case "compare":
      case "sentence":
      case "enough":
        return ONE;
    }
  }

  private filling(table: Table): Cost {
    if (table.kind === "blockers") return searchTime(table.search);
    if (table.kind === "weights")
      return sum([this.steps(table.steps), table.keys ? sizeOf(table.keys) : N]);
    if (table.kind === "tally") return sum([this.steps(table.steps), this.amount(table.amount)]);
    const { relation, recipe } = table;
    switch (recipe.kind) {
      case "loops":
        return this.steps(recipe.steps);
      case "sentence":
        return this.condition(recipe.condition);
      case "filter":
        return this.storedRows(recipe.source);
      case "diagonal":
        return N;
      case "neighborhood": {
        const { kind, through, radius } = relation as Relation & { kind: "near" | "ball" };
        const widest = Math.max(1, ...through.map(({ columns }) => columns.length));
        // Each element inside the rim has its rows read.
        const search = radius === 0 ? ONE : degreeTo(radius - 1 + widest - 1);
        return kind === "near" ? product([N, search]) : product([N, degreeTo(widest - 1)]);
      }
    }
  }

  private steps(steps: readonly Step[], probe?: Probe): Cost {
    return sum([ONE, ...steps.map((step) => this.step(step, probe))]);
  }

  private step(step: Step, probe: Probe | undefined): Cost {
    switch (step.kind) {
      case "each":
      case "scan":
        return product([this.iterations(step, probe), this.steps(step.body, probe)]);
      case "if":
        return sum([this.condition(step.condition), this.steps(step.body, probe)]);
      case "sum":
        return this.steps(step.body, probe);
      case "reset":
        return sum([
          ONE,
          ...initialOf(step.marks).map((part) => ("view" in part ? lengthOf(part) : ONE)),
        ]);
      case "add":
      case "weigh":
        return this.amount(step.amount);
      case "insert":
      case "witness":
      case "answer":
      case "successor":
        return ONE;
    }
  }

  private iterations(step: Step & { kind: "each" | "scan" }, probe?: Probe): Cost {
    if (step.kind === "scan") return this.storedRows(step.atom.table);
    const { source, variable, lapse, body } = step;
    if (source.kind === "single") return ONE;
    if (source.kind === "ids") return N;
    const isFar =
      source.row.prefix.length === 0 && probe !== undefined && probe.parameters.length > 0;
    return isFar && lapse === undefined && isWitness(body)
      ? least(N, killedIn(probe, variable))
      : lengthOf(source.row);
  }

  /** A scan meets the rows as they were added, repeats included. */
  private storedRows(table: Relation): Cost {
    const base = baseOf(table);
    if (base.kind === "blocker") return product([searchesFor(base.search, []), leavesOf(base)]);
    const steps = this.recipes.get(base);
    return steps ? this.once(steps, () => this.insertions(steps)) : rowsOf(base);
  }

  private insertions(steps: readonly Step[]): Cost {
    return sum(
      steps.map((step) => {
        if (!("body" in step)) return step.kind === "insert" ? ONE : ZERO;
        const times = step.kind === "each" || step.kind === "scan" ? this.iterations(step) : ONE;
        return product([times, this.insertions(step.body)]);
      }),
    );
  }

  private amount(amount: Amount): Cost {
    if (amount.kind === "product")
      return sum([ONE, ...amount.factors.map((factor) => this.amount(factor))]);
    if (amount.kind !== "tally" || amount.args.length === 0) return ONE;
    return this.once(amount.tally.steps, () => this.filling(amount.tally));
  }

  private once(key: object, compute: () => Cost): Cost {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key)!;
  }
}

/** The search trees, and the skip table that finds each survivor. */
function searchTime(search: Search): Cost {
  const { variable, guard, killers, blockers } = search;
  const leaves = blockers.flatMap((blocker) =>
    blocker.kind === "blocker" ? [leavesOf(blocker)] : [],
  );
  const branchings = killers.map((killer) => rowsGiven(killer, [variable]));
  return sum([
    product([searchesFor(search, []), sum(leaves)]),
    product([guard ? rowsOf(guard.relation) : N, ...branchings]),
  ]);
}

/** A search through a color stops at a survivor, so it passes only what the killers kill. */
function killedIn({ formula }: Probe, variable: Variable): Cost {
  const killers = subformulas(formula).filter(isNegatedLink);
  const killed = killers
    .filter(({ args }) => args.includes(variable))
    .map((killer) =>
      rowsGiven(
        killer,
        killer.args.filter((arg) => arg !== variable),
      ),
    );
  return sum([ONE, ...killed]);
}

const isWitness = (steps: readonly Step[]): boolean =>
  steps.every((step) => step.kind === "witness" || (step.kind === "if" && isWitness(step.body)));

/** A filtered selection keeps the columns of its source, and has no more rows. */
const baseOf = (table: Relation): Relation =>
  table.kind === "selection" ? baseOf(locate(table.source).table) : table;

function lengthOf({ view }: Row): Cost {
  if (view.kind !== "trie") return N;
  return valuesOf(baseOf(view.table), view.columns.slice(0, -1), view.columns.at(-1)!);
}

function sizeOf(view: View): Cost {
  if (view.kind !== "trie") return N;
  const { columns } = view;
  const base = baseOf(view.table);
  const levels = columns.map((column, at) => valuesOf(base, columns.slice(0, at), column));
  return least(product(levels), rowsOf(base));
}
