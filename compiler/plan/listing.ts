/** Turns a case's levels into the loops that list its answers. */
import { isEquality, not, split, type Formula, type Variable } from "../decompose/formula.js";
import type { Algebra } from "../decompose/algebra.js";
import { when, type Bound, type Level, type Listing, type Source, type Step } from "./ir.js";
import { given, type Joiner } from "./join.js";
import type { Levels } from "./levels.js";
import { domainRow, rangeOf, rowOf } from "./views.js";

export function planListing(
  joiner: Joiner,
  { levels, sentence }: Levels,
  isMerged: boolean,
): Listing {
  const starts = levels.map(({ variable }) => startOf(joiner.context.algebra, variable));
  const hasAnswers = joiner.condition(sentence, given([]));
  if (!isMerged) {
    const nest = levels.reduceRight<readonly Step[]>(
      (body, level, at) => [{ ...loopOf(joiner, level, [], body), resume: starts[at] }],
      [{ kind: "answer" }],
    );
    return { kind: "nest", starts, steps: when(hasAnswers, nest) };
  }
  const loops = levels.map((level, at) => {
    const { variable } = level;
    const loop = loopOf(
      joiner,
      level,
      [{ variable: starts[at]!, next: false }],
      [{ kind: "successor", variable }],
    );
    return at === 0 ? when(hasAnswers, [loop]) : [loop];
  });
  return { kind: "successors", starts, loops };
}

const startOf = (algebra: Algebra, { name, sort }: Variable): Variable =>
  algebra.relations.variable(`${name}0`, sort);

function loopOf(
  joiner: Joiner,
  level: Level,
  from: readonly Bound[],
  body: readonly Step[],
): Step & { kind: "each" } {
  const { variable, guard, bounds, tests, lapse } = level;
  const serves: Formula = {
    kind: "and",
    operands: [...(guard ? [guard] : []), ...bounds, ...level.killers, ...tests],
  };
  if (guard !== undefined && isEquality(guard)) {
    const source: Source = { kind: "single", term: guard.args.find((arg) => arg !== variable)! };
    const reached = from.map((bound): Formula =>
      not(joiner.context.algebra.relations.less(variable, bound.variable)),
    );
    return {
      kind: "each",
      variable,
      source,
      serves,
      body: when(joiner.all(reached, given([])), body),
    };
  }

  // An inequality kills one candidate at most, so a plain test will do.
  const [unequal, killers] = split(level.killers, isEquality);
  const row = guard ? rowOf(guard, guard.args, variable) : domainRow(variable);
  const own = rangeOf(bounds, variable);
  const range = { from: [...own.from, ...from], below: own.below };
  const killerRows = killers.map((killer) => rowOf(killer, killer.args, variable));
  const source: Source =
    killers.length === 0
      ? { kind: "row", row, range }
      : {
          kind: "survivors",
          row,
          range,
          killers: killerRows,
          skips: {
            variable,
            formula: { kind: "and", operands: [...(guard ? [guard] : []), ...killers] },
            candidates: row.view,
            killers: killerRows.map(({ view }) => view),
          },
        };
  return {
    kind: "each",
    variable,
    source,
    serves,
    lapse,
    body: when(joiner.all([...unequal, ...tests], given([])), body),
  };
}
