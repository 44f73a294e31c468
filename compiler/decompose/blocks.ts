/** Which variables a conjunction's positive links hold near one another. */
import {
  isPositiveLink,
  variablesOf,
  type Formula,
  type Literal,
  type Variable,
} from "./formula.js";

export type Block = readonly Variable[];

/** The finest partition of `variables` in which each tie lies within one block. */
export function connect(variables: readonly Variable[], ties: readonly Block[]): Block[] {
  let blocks: Block[] = variables.map((variable) => [variable]);
  for (const tie of ties) {
    const touched = blocks.filter((block) => block.some((variable) => tie.includes(variable)));
    if (touched.length <= 1) continue;
    const merged = variables.filter((variable) =>
      touched.some((block) => block.includes(variable)),
    );
    blocks = blocks.flatMap((block) =>
      block === touched[0] ? [merged] : touched.includes(block) ? [] : [block],
    );
  }
  return blocks;
}

export function blocksOf(variables: readonly Variable[], conjuncts: readonly Formula[]): Block[] {
  return connect(
    variables,
    conjuncts.filter(isPositiveLink).map(({ args }) => args),
  );
}

export function spansBlocks(formula: Formula, blocks: readonly Block[]): boolean {
  const variables = variablesOf(formula);
  return (
    blocks.filter((block) => block.some((variable) => variables.includes(variable))).length > 1
  );
}

/** Positive links among the conjuncts that join all of `ends` by shortest paths, if there are any. */
export function linksJoining(
  ends: readonly Variable[],
  conjuncts: readonly Formula[],
): Literal[] | undefined {
  const links = conjuncts.filter(isPositiveLink);
  const paths = new Map<Variable, Literal[]>([[ends[0]!, []]]);
  for (const [reached, path] of paths) {
    for (const link of links.filter(({ args }) => args.includes(reached))) {
      for (const next of link.args) if (!paths.has(next)) paths.set(next, [...path, link]);
    }
  }
  if (!ends.every((end) => paths.has(end))) return undefined;
  return [...new Set(ends.flatMap((end) => paths.get(end)!))];
}

/** The fewest positive links that lead to a variable from any of the `bound` ones, if some do. */
export function shortestPath(
  bound: readonly Variable[],
  wanted: Variable,
  conjuncts: readonly Formula[],
): Literal[] | undefined {
  return bound
    .map((from) => linksJoining([from, wanted], conjuncts))
    .filter((path) => path !== undefined)
    .sort((a, b) => a.length - b.length)[0];
}

/** Whether links over these variables have a join tree: ears can be taken off until none is left. */
export function isAcyclic(links: readonly Block[]): boolean {
  if (links.length <= 1) return true;
  const ear = links.findIndex((link, at) => {
    const others = links.toSpliced(at, 1);
    const shared = link.filter((variable) => others.some((other) => other.includes(variable)));
    return others.some((other) => shared.every((variable) => other.includes(variable)));
  });
  return ear >= 0 && isAcyclic(links.toSpliced(ear, 1));
}
