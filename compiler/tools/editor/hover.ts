import { scan, type Entity } from "../../facade.js";
import type { Explanation } from "../explain/explanation.js";
import { holds, mentionAt, queryOf, type Document, type Stretch } from "./document.js";

/** Code is in the query language. Text is the user's or ours, and has no markup. */
export type Paragraph = Readonly<{ kind: "code" | "text"; text: string }>;

export type Hover = Stretch &
  Readonly<{
    paragraphs: readonly Paragraph[];
    /** Whether `describePlan` belongs below. Planning can be slow, so that is left to the caller. */
    wantsPlan: boolean;
  }>;

/** A name shows what it is. The query's name, its keyword and its connectives show the plan. */
export function hover(document: Document, offset: number): Hover | undefined {
  const mention = mentionAt(document, offset);
  if (mention && offset < mention.span.end)
    return aboutName(mention.entity, mention.span, document);
  const query = queryOf(document);
  const token = scan(document.source).find(({ start, end }) => start <= offset && offset < end);
  const isOperator =
    token !== undefined &&
    /^(?:lazy|live|query|:=|[!~¬&|∧∨→↔∀∃]+|<?->|not|and|or|implies|iff|exists|forall)$/i.test(
      token.text,
    );
  if (query && isOperator && holds(query, offset))
    return { start: token.start, end: token.end, paragraphs: [], wantsPlan: true };
  return mention && aboutName(mention.entity, mention.span, document);
}

function aboutName(entity: Entity, { start, end }: Stretch, { entities }: Document): Hover {
  const { kind, signature, sort, isDeclared, doc } = entity;
  // A variable's sort comes with its type.
  const declaration = entities.find(
    (each) => each.kind === "sort" && each.name === sort && each.isDeclared,
  );
  const code = declaration ? `${signature}\n${declaration.signature}` : signature;
  const isImplicit = kind === "relation" && !isDeclared;
  const text = isImplicit ? "Not declared: its first use gives its columns." : doc;
  const paragraphs: Paragraph[] = [{ kind: "code", text: code }];
  if (text !== undefined) paragraphs.push({ kind: "text", text });
  return { start, end, paragraphs, wantsPlan: kind === "query" };
}

/** A hover has room for this many cases. */
const MOST_CASES = 4;

export function describePlan({ bounds, cases, definitions }: Explanation): Paragraph[] {
  const costs = Object.entries(bounds).map(
    ([operation, { text, guaranteed }]) =>
      `${operation.padEnd(8)} ${text}${guaranteed ? "" : "  // no guarantee"}`,
  );
  const loops = cases
    .slice(0, MOST_CASES)
    .flatMap(({ number, pseudocode }) =>
      cases.length > 1 ? [`// case ${number} of ${cases.length}`, ...pseudocode] : pseudocode,
    );
  const named = new Set(scan(loops.join("\n")).map(({ text }) => text));
  const meanings = definitions
    .filter(({ name, kind }) => named.has(name) && kind !== "blocker")
    .map(({ name, variables, formula }) => `${name}(${variables.join(", ")}) := ${formula}`);
  const rest = cases.length > MOST_CASES ? ["// `fo2ts explain` shows them all"] : [];
  return [
    { kind: "text", text: "Cost, for n elements of degree d:" },
    { kind: "code", text: costs.join("\n") },
    { kind: "text", text: cases.length > 0 ? "Plan:" : "The formula is false on every database." },
    ...(cases.length > 0
      ? [{ kind: "code", text: [...meanings, ...loops, ...rest].join("\n") } as const]
      : []),
  ];
}
