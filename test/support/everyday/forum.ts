/** Posts with tags of Zipf sizes. No key is declared, though a post has one author and one time. */
import { Draws, rows } from "./draws.js";
import type { World } from "./world.js";

const watched = "select usr, post from Watches join Tagged using (tag)";

export const forum: World = {
  name: "forum",
  schema: `sort User: number
sort Post: number
sort Tag: string
sort Time: number
relation Wrote(author: User, post: Post, time: Time)
relation Tagged(post: Post, tag: Tag)
relation Watches(usr: User, tag: Tag)
relation Ignores(usr: User, tag: Tag)
relation Follows(usr: User, author: User)`,

  generate(scale) {
    const draws = new Draws(1, scale);
    const [posts, readers] = [draws.many(100_000), draws.many(1500)];
    const author = draws.zipf(draws.many(20_000), 10);
    const topic = draws.zipf(draws.many(10_000), 2);
    const tag = (): string => `tag-${topic()}`;
    return {
      Wrote: rows(posts, (post) => [author(), post, 1_700_000_000 + 60 * draws.below(5 * posts)]),
      Tagged: draws.links(posts, 5, tag),
      Watches: draws.links(readers, 6, tag),
      Ignores: draws.links(readers, 3, tag),
      Follows: draws.links(readers, 20, author),
    };
  },

  queries: [
    {
      name: "related-posts",
      rules: "query q(a, b) := a != b & exists t. Tagged(a, t) & Tagged(b, t) order by a",
      sql: "select distinct a.post, b.post from Tagged a join Tagged b using (tag) where a.post <> b.post",
      answers: 476_080_240,
    },
    {
      name: "two-tags",
      rules: "query q(a, b) := a < b & exists>=2 t. Tagged(a, t) & Tagged(b, t)",
      sql: `with P as materialized (select post, s.tag as x, t.tag as y
          from Tagged s join Tagged t using (post) where s.tag < t.tag)
        select distinct a.post, b.post from P a join P b using (x, y) where a.post < b.post`,
      answers: 4_054_454,
    },
    {
      name: "filtered-feed",
      rules: `query q(u, p) := (exists t. Watches(u, t) & Tagged(p, t))
        & !exists t. Ignores(u, t) & Tagged(p, t) order by u`,
      sql: `${watched} except select usr, post from Ignores join Tagged using (tag)`,
      answers: 7_675_794,
    },
    {
      name: "inbox",
      rules: `query q(u, p) := (exists t. Watches(u, t) & Tagged(p, t))
        | (exists a. Follows(u, a) & Wrote(a, p, _))`,
      sql: `${watched} union select usr, post from Follows join Wrote using (author)`,
      answers: 10_580_875,
    },
    {
      name: "latest-post",
      rules: `query q(a, p) := exists t. Wrote(a, p, t) & !exists s. Wrote(a, _, s) & s > t
        order by a`,
      sql: `select author, post from Wrote
        join (select author, max(time) as time from Wrote group by author) using (author, time)`,
      answers: 14_980,
    },
    {
      name: "all-tags-watched",
      rules: "query q(u, p) := Tagged(p, _) & forall t. Tagged(p, t) -> Watches(u, t)",
      sql: `with N as (select post, count(*) as n from Tagged group by post)
        select usr, post from Watches join Tagged using (tag) join N using (post)
        group by usr, post, n having count(*) = n`,
      answers: 599_145,
    },
    {
      name: "experts",
      rules: "query q(t, a) := exists>=5 p. Wrote(a, p, _) & Tagged(p, t) order by t",
      sql: "select tag, author from Wrote join Tagged using (post) group by tag, author having count(*) >= 5",
      answers: 3_480,
    },
  ],
};
