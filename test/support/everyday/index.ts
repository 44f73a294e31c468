/** Everyday queries on generated data, for the tests and for the benchmark. */
import { company } from "./company.js";
import { forum } from "./forum.js";
import { shop } from "./shop.js";
import type { World } from "./world.js";

export type EverydayQuery = World["queries"][number] & Readonly<{ world: World; source: string }>;

export const everydayQueries: readonly EverydayQuery[] = [forum, shop, company].flatMap((world) =>
  world.queries.map((query) => ({ ...query, world, source: sourceOf(world, query.rules) })),
);

/** A file that declares just the relations which the rules use, and the sorts of those. */
function sourceOf({ schema }: World, rules: string): string {
  const declared = (keyword: string, isUsed: (name: string) => boolean): string[] =>
    schema.split("\n").filter((line) => {
      const [first, name] = line.split(/\W+/);
      return first === keyword && isUsed(name!);
    });
  const relations = declared("relation", (name) => new RegExp(`\\b${name}\\(`).test(rules));
  const sorts = declared("sort", (name) => new RegExp(`: ${name}\\b`).test(relations.join()));
  return [...sorts, ...relations, rules].join("\n");
}
