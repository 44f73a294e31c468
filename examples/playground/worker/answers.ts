/** The count, pages of answers and the test of a tuple, all by the index's public members. */
import { compiled, prepared, type Input } from "./session.js";
import { readValue, showValue } from "./values.js";

export type Summary = Readonly<{
  variables: readonly string[];
  count: bigint;
  elements: number;
  degree: number;
}>;

export function summarize(input: Input): Summary {
  const index = prepared(input).index();
  const { elements, maxDegree: degree } = index.stats;
  return {
    variables: compiled(input.source).module.variables,
    count: index.count(),
    elements,
    degree,
  };
}

export function pageAt(input: Input, start: bigint, size: number): string[][] {
  const answers = prepared(input)
    .index()
    .slice(start, start + BigInt(size));
  return Array.from(answers, (answer) => answer.map(showValue));
}

export function isAnswer(input: Input, texts: readonly string[]): boolean {
  const { head } = compiled(input.source).analysis.plan;
  const values = head.map(({ sort }, at) => readValue(texts[at]?.trim() ?? "", sort.type));
  return prepared(input)
    .index()
    .test(...values);
}
