import type { Formula, Relation, Variable } from "../../decompose/formula.js";
import {
  distinctNames,
  print,
  printMeaning,
  searchFormula,
  type Naming,
} from "../../decompose/print.js";
import { radiusOf } from "../../decompose/radius.js";
import type { Plan } from "../../plan/ir.js";
import { namesOf, relationsOf } from "../../plan/names.js";
import type { Definition } from "./explanation.js";

type Stage = Definition["stage"];

/** Prints formulas, and keeps a definition of each name from the stage that uses it first. */
export class Glossary {
  private readonly plan: Plan;
  private readonly stored: ReadonlySet<Relation>;
  private readonly entries = new Map<Relation, Definition | undefined>();

  constructor(plan: Plan) {
    this.plan = plan;
    this.stored = new Set(Object.values(plan.tables).flat().flatMap(relationsOf));
  }

  /** Each stands after those that it names. */
  get definitions(): Definition[] {
    return [...this.entries.values()].filter((entry) => entry !== undefined);
  }

  print(
    stage: Stage,
    formula: Formula,
    free: readonly Variable[] = this.plan.decomposition.head,
  ): string {
    return print(formula, this.naming(stage), free);
  }

  define(stage: Stage, relation: Relation): void {
    if (this.entries.has(relation)) return;
    this.entries.set(relation, undefined);
    const naming = this.naming(stage);
    const formula =
      relation.kind === "blocker"
        ? print(searchFormula(relation.search), naming, relation.head)
        : printMeaning(relation, naming);
    const radius = radiusOf(relation);
    this.entries.delete(relation);
    this.entries.set(relation, {
      name: namesOf(this.plan).relation(relation),
      kind:
        relation.kind === "blocker"
          ? "blocker"
          : ((["sentence", "color"] as const)[relation.head.length] ?? "link"),
      variables: distinctNames(relation.head),
      formula,
      radius: Number.isFinite(radius) ? radius : null,
      stored: this.stored.has(relation),
      stage,
    });
  }

  /** The middle end sees each folded relation as an atom. The plan knows only those that it stores. */
  private naming(stage: Stage): Naming {
    const { stored } = namesOf(this.plan);
    const isSymbolic = stage === "gaifman" || stage === "partitions" || stage === "products";
    return {
      isNamed: (relation) =>
        stored.isNamed(relation) || (isSymbolic && relation.kind === "derived"),
      nameOf: (relation) => {
        this.define(stage, relation);
        return stored.nameOf(relation);
      },
    };
  }
}
