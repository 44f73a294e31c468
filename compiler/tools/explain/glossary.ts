import {
  distinctNames,
  Names,
  print,
  printMeaning,
  radiusOf,
  searchFormula,
} from "../../decompose/index.js";
import type { Formula, Naming, Relation, Variable } from "../../decompose/index.js";
import type { Plan } from "../../facade.js";
import { namingOf, relationId } from "../../plan/index.js";
import type { Definition } from "./explanation.js";

type Stage = Definition["stage"];

/** Prints formulas, and keeps a definition of each name from the stage that uses it first. */
export class Glossary {
  private readonly plan: Plan;
  /** For the relations that have no table, and so no name in the module. */
  private readonly others: Names;
  private readonly entries = new Map<Relation, Definition | undefined>();

  constructor(plan: Plan) {
    this.plan = plan;
    this.others = new Names(plan.query, plan.names.values());
  }

  /** Each stands after those that it names. */
  get definitions(): Definition[] {
    return [...this.entries.values()].filter((entry) => entry !== undefined);
  }

  print(stage: Stage, formula: Formula, free: readonly Variable[] = this.plan.head): string {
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
      name: this.nameOf(relation),
      kind:
        relation.kind === "blocker"
          ? "blocker"
          : ((["sentence", "color"] as const)[relation.head.length] ?? "link"),
      variables: distinctNames(relation.head),
      formula,
      radius: Number.isFinite(radius) ? radius : null,
      stored: this.plan.names.has(relationId(relation)),
      stage,
    });
  }

  private nameOf(relation: Relation): string {
    return this.plan.names.get(relationId(relation)) ?? this.others.of(relation);
  }

  /** The middle end sees each folded relation as an atom. The plan knows only those that it stores. */
  private naming(stage: Stage): Naming {
    const stored = namingOf(this.plan, "tables");
    const isSymbolic = stage === "gaifman" || stage === "partitions" || stage === "products";
    return {
      isNamed: (relation) =>
        stored.isNamed(relation) || (isSymbolic && relation.kind === "derived"),
      nameOf: (relation) => {
        this.define(stage, relation);
        return this.nameOf(relation);
      },
    };
  }
}
