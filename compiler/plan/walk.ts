/** Finds what a piece of the plan reads, and where it falls short of the guarantee. */
import type { Relation } from "../decompose/formula.js";
import { initialOf } from "./ir.js";
import type {
  Amount,
  Condition,
  Lapse,
  Listing,
  SignedSum,
  Source,
  Step,
  Table,
  Tally,
  View,
  Weights,
} from "./ir.js";

export class Walker {
  /** In order of first use. */
  readonly reads = new Set<Relation | Weights | Tally>();
  readonly lapses: Lapse[] = [];
  /** The number of steps and conditions, which is about the number of lines that they take. */
  size = 0;
  private readonly entered = new Set<object>();

  table(table: Table): void {
    if (table.kind === "blockers") {
      for (const part of [table.guard, ...table.killers]) {
        if ("args" in part) this.reads.add(part.table);
        else this.view(part);
      }
    } else if (table.kind !== "relation") {
      this.steps(table.steps);
      if (table.kind === "tally") this.amount(table.amount);
      else if (table.keys) this.view(table.keys);
    } else if (table.recipe.kind === "loops") this.steps(table.recipe.steps);
    else if (table.recipe.kind === "sentence") this.condition(table.recipe.condition);
    else if (table.recipe.kind === "filter") this.reads.add(table.recipe.source);
  }

  listing(listing: Listing): void {
    this.steps(listing.kind === "nest" ? listing.steps : listing.loops.flat());
  }

  sum({ condition, terms }: SignedSum): void {
    this.condition(condition);
    for (const term of terms) {
      this.condition(term.condition);
      for (const { amount } of term.factors) this.amount(amount);
    }
  }

  steps(steps: readonly Step[]): void {
    for (const step of steps) {
      this.size++;
      if (step.kind === "each") {
        this.source(step.source);
        if (step.lapse) this.lapses.push(step.lapse);
      }
      if (step.kind === "scan") this.reads.add(step.atom.table);
      if (step.kind === "reset") {
        for (const part of initialOf(step.marks)) if ("view" in part) this.view(part.view);
      }
      if ("condition" in step) this.condition(step.condition);
      if ("amount" in step) this.amount(step.amount);
      if ("body" in step) this.steps(step.body);
    }
  }

  condition(condition: Condition): void {
    this.size++;
    switch (condition.kind) {
      case "member":
      case "enough":
        return this.view(condition.row.view);
      case "sentence":
        return void this.reads.add(condition.table);
      case "probe":
        if (condition.lapse) this.lapses.push(condition.lapse);
        return this.once(condition.probe, () => this.steps(condition.probe.steps));
      case "not":
        return this.condition(condition.operand);
      case "and":
      case "or":
        return condition.operands.forEach((operand) => this.condition(operand));
      case "iff":
        return [condition.left, condition.right].forEach((side) => this.condition(side));
      case "compare":
      case "fresh":
      case "marked":
        return;
    }
  }

  private amount(amount: Amount): void {
    this.size++;
    switch (amount.kind) {
      case "size":
        return this.view(amount.row.view);
      case "weight":
      case "weights":
        return void this.reads.add(amount.weights);
      case "tally":
        if (amount.args.length === 0) return void this.reads.add(amount.tally);
        return this.once(amount.tally, () => this.table(amount.tally));
      case "product":
        return amount.factors.forEach((factor) => this.amount(factor));
      case "total":
        return;
    }
  }

  private source(source: Source): void {
    if ("row" in source) this.view(source.row.view);
    if (source.kind === "row" && source.narrowedBy) this.view(source.narrowedBy.view);
    if (source.kind === "survivors") for (const { view } of source.killers) this.view(view);
  }

  private view(view: View): void {
    if (view.kind !== "domain") this.reads.add(view.table);
  }

  private once(routine: object, visit: () => void): void {
    if (this.entered.has(routine)) return;
    this.entered.add(routine);
    visit();
  }
}

/** Whether a step, or a table of weights that it reads, has a lapse. */
export function hasLapse(step: Step): boolean {
  const walker = new Walker();
  walker.steps([step]);
  for (const read of walker.reads) if (read.kind === "weights") walker.table(read);
  return walker.lapses.length > 0;
}
