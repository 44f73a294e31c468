/** Writes a normal form as a file, with a def for each piece, each after those that it calls. */
import { printQuery } from "../../facade.js";
import type * as checked from "../../facade.js";
import {
  isTrue,
  Names,
  signed,
  toChecked,
  type Formula,
  type Naming,
  type Relation,
  type Variable,
} from "../../decompose/index.js";
import type { Builder } from "./builder.js";
import { breakLine } from "./lines.js";
import { partsOf } from "./local.js";
import { Wording, type Derived } from "./wording.js";

const HEADER = [
  "// Gaifman normal form: a Boolean combination of local formulas and basic local sentences.",
  "// An r-local formula looks no further than distance r from its free variables.",
  "// A basic local sentence of radius r says that one r-local formula has several witnesses,",
  "// pairwise more than 2r apart. If there are more of them in all than close to the free",
  "// variables, then one is far away.",
];

export function write(
  builder: Builder,
  query: checked.Query,
  head: readonly Variable[],
  normal: Formula,
): string {
  const writer = new Writer(builder, query);
  const terms = new Map(head.map((variable, at) => [variable, query.head[at]!]));
  const body = toChecked(writer.outline(normal), writer, terms);
  const lines = printQuery({ ...query, definitions: writer.definitions, body }).split("\n");

  const commented = lines.flatMap((line, at) => {
    const name = /^def ([^(]+)/.exec(line)?.[1];
    if (name !== undefined) {
      const comment = writer.comments.get(name) ?? "Keeps these constants in the domain.";
      return ["", `// ${comment}`, breakLine(line)];
    }
    if (/^(lazy |live )?query /.test(line))
      return query.doc === undefined ? ["", breakLine(line)] : [breakLine(line)];
    return at === 0 || line === "/**" ? ["", line] : [line];
  });
  return [...HEADER, ...commented].join("\n");
}

class Writer implements Naming {
  readonly definitions: checked.Definition[] = [];
  readonly comments = new Map<string, string>();
  private readonly defined = new Map<Relation, string>();
  private readonly builder: Builder;
  private readonly names: Names;
  private readonly wording: Wording;

  constructor(builder: Builder, query: checked.Query) {
    this.builder = builder;
    this.wording = new Wording(builder, (relation) => this.nameOf(relation));
    this.names = new Names({ ...query, definitions: [] });
    this.names.claim(query, query.name ?? "q");
  }

  isNamed(relation: Relation): boolean {
    return relation.kind === "derived";
  }

  nameOf(relation: Relation): string {
    if (!this.defined.has(relation)) this.defined.set(relation, this.define(relation as Derived));
    return this.defined.get(relation)!;
  }

  /** The formula with a literal, which becomes a call, in place of each quantifier. */
  outline(formula: Formula): Formula {
    switch (formula.kind) {
      case "literal":
        return formula;
      case "and":
      case "or":
        return { ...formula, operands: formula.operands.map((f) => this.outline(f)) };
      case "iff":
        return { ...formula, left: this.outline(formula.left), right: this.outline(formula.right) };
      case "exists": {
        const piece = this.builder.algebra.relations.derive({ ...formula, positive: true });
        return signed(piece, formula.positive);
      }
    }
  }

  private outlineBody(relation: Derived): Formula {
    const { body } = relation;
    // The quantifiers that make up one thought stay together.
    const role = this.builder.roles.get(relation)?.kind;
    if (role === "sentence" || role === "nearby") return body;
    if (body.kind !== "exists") return this.outline(body);
    const { guard, body: inner } = partsOf(body);
    const operands = isTrue(inner) ? [guard] : [guard, this.outline(inner)];
    return { ...body, cases: [{ kind: "and", operands }] };
  }

  private define(relation: Derived): string {
    const { head } = relation;
    const terms = new Map(head.map((variable) => [variable, variable]));
    const written = toChecked(this.outlineBody(relation), this, terms);
    const name = this.names.claim(relation, this.wording.name(relation));
    this.definitions.push({ name, parameters: head, body: joinBinders(written) });
    this.comments.set(name, this.wording.comment(relation));
    return name;
  }
}

/** `exists x. exists y. φ` as `exists x, y. φ`. */
function joinBinders(formula: checked.Formula): checked.Formula {
  if (formula.kind !== "exists") return formula;
  const inner = joinBinders(formula.body);
  if (inner.kind !== "exists") return formula;
  return { ...inner, variables: [...formula.variables, ...inner.variables] };
}
