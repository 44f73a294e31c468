/** Queries with their answers written out. Each pins one rule of the language's meaning. */
import { expect, test } from "vitest";
import { assertIndex } from "../support/agree.js";
import { build } from "../support/build.js";
import { sized } from "../support/share.js";

const path = {
  V: [1, 2, 3, 4],
  E: [
    [1, 2],
    [2, 3],
    [3, 4],
  ],
};
const shelf = {
  Want: ["tea", "jam"],
  Has: [
    [1, "tea"],
    [1, "jam"],
    [2, "tea"],
    [3, "jam"],
  ],
};

/** Name, source, database, answers, and any extra elements. */
const cases = [
  [
    "a bare formula",
    "P(x) & Q(y) & !E(x, y)",
    { P: [1, 2], Q: [2, 3], ...path },
    [
      [1, 3],
      [2, 2],
    ],
  ],
  [
    "every pair is an edge",
    "x != y & !E(x, y)",
    {
      E: [
        ["a", "b"],
        ["b", "a"],
      ],
    },
    [],
  ],
  [
    "a declared relation adds to the domain",
    "relation Spare(v)  !P(x)",
    { P: [1], Spare: [2], Unused: [3] },
    [[2]],
  ],
  ["so does a constant", 'def Unused(x) := x = "k"  !P(x)', { P: [1] }, [["k"]]],
  [
    "so does the option",
    "query q(x, y) := P(x)",
    { P: [1] },
    [
      [1, 1],
      [1, 9],
    ],
    [9],
  ],
  ["an empty relation under negation", "E(x, y) & !P(y)", { E: [["a", 1]], P: [] }, [["a", 1]]],
  ["an inner binder shadows", "query q(x) := P(x) & exists x. E(x, 4)", { P: [9], ...path }, [[9]]],
  ["forall over nothing", "V(x) & forall y. E(x, y) -> y = 2", path, [[1], [4]]],
  ["division", "Has(s, _) & forall w. Want(w) -> Has(s, w)", shelf, [[1]]],
  [
    "two that cover together",
    "Has(s, _) & Has(t, _) & s != t & forall w. Want(w) -> Has(s, w) | Has(t, w)",
    shelf,
    [
      [1, 2],
      [1, 3],
      [2, 1],
      [2, 3],
      [3, 1],
      [3, 2],
    ],
  ],
  ["all but one", "Has(s, _) & exists=1 w. Want(w) & !Has(s, w)", shelf, [[2], [3]]],
  [
    "a repeated variable",
    "exists y. T(x, y, y)",
    {
      T: [
        [1, 5, 5],
        [2, 5, 6],
      ],
    },
    [[1]],
  ],
  ["a wildcard under negation", "V(x) & !E(_, x)", path, [[1]]],
  [
    "a wildcard in a def",
    "def Step(a, b) := E(a, b) & b != 3  V(x) & !Step(x, _)",
    path,
    [[2], [4]],
  ],
  ["no dot binds tightly", "query q(y) := ∃y E(y, y) ∨ ¬V(y)", { V: [1], E: [[1, 2]] }, [[2]]],
  ["forall over an empty domain", "forall x. P(x) <-> !P(x)", { P: [] }, [[]]],
  ["exists over an empty domain", "exists x. P(x) | !P(x)", { P: [] }, []],
  [
    "an empty sort in the head",
    "sort S  query q(x, s: S) := P(x) & exists t: S. true",
    { P: [1] },
    [],
  ],
  ["a number is not its text", "P(x) & !Q(x)", { P: [3, "3", "03"], Q: [3] }, [["3"], ["03"]]],
  [
    "sorts share nothing",
    "sort S  sort T  relation P(a: S)  relation Q(a: T)  !P(x) | !Q(y)",
    { P: [1], Q: [2] },
    [],
  ],
  [
    "numbers come before strings",
    'P(x) & x > 2 & x < "b" order by x',
    { P: ["c", "a", 10, 2, 2.5] },
    [[2.5], [10], ["a"]],
  ],
  [
    "each pair once",
    "V(x) & V(y) & x < y & !E(x, y)",
    path,
    [
      [1, 3],
      [1, 4],
      [2, 4],
    ],
  ],
  ["order within a block", "E(w, x) & E(x, y) & E(y, z) & w < z", path, [[1, 2, 3, 4]]],
  [
    "order across cases",
    "E(x, y) | x = 4 & !V(y) order by y",
    path,
    [
      [4, 0],
      [1, 2],
      [2, 3],
      [3, 4],
      [4, "z"],
    ],
    ["z", 0],
  ],
  [
    "distance ignores direction",
    "relation E(a, b)  dist(x, y) = 3",
    path,
    [
      [1, 4],
      [4, 1],
    ],
  ],
  ["no path is infinitely far", "dist[E](x, 1) > 1000000", path, [[7]], [7]],
  [
    "distance through other sorts",
    "sort S  sort W  relation Has(s: S, w: W)  query q(a: S, b: S) := a < b & dist(a, b) <= 2",
    shelf,
    [
      [1, 2],
      [1, 3],
    ],
  ],
  ["at least two", "exists>=2 y. E(x, y) | E(y, x)", path, [[2], [3]]],
  ["a witness is counted once", "exists=3 y. E(x, y) | y > 1", path, [[1], [2], [3], [4]]],
  [
    "a bound that no data reaches",
    "V(x) & exists<1000000000 y. !E(x, y) & x = 1",
    path,
    [[1], [2], [3], [4]],
  ],
  [
    "a filter on the outer variable alone",
    "E(x, y) & !P(x) | !E(y, y) & Q(x) & Q(y)",
    { P: [1], Q: [1, 2], ...path },
    [
      [2, 3],
      [3, 4],
      [1, 1],
      [1, 2],
      [2, 1],
      [2, 2],
    ],
  ],
];

test.each(cases)("%s", async (_, source, db, answers, domain = []) => {
  const module = await build(source);
  expect(module.lapses).toEqual([]);
  assertIndex(module.prepare(db, { domain }), answers, answers, source.includes("order by"));
  expect(module.count(db, { domain })).toBe(BigInt(answers.length));
});

test.each(sized([1], [1, 2, 3]))("at least %i neighbors between three nodes", async (least) => {
  const nodes = [1, 2, 3, 4, 5, 6];
  const E = [
    [1, 2],
    [1, 3],
    [2, 3],
    [3, 4],
    [4, 4],
    [4, 1],
    [4, 6],
    [5, 3],
  ];
  const universe = nodes.flatMap((x) => nodes.flatMap((y) => nodes.map((z) => [x, y, z])));
  const reached = (tuple) =>
    new Set(E.filter(([from]) => tuple.includes(from)).map(([, to]) => to));
  const module = await build(`exists>=${least} w. E(x, w) | E(y, w) | E(z, w)`);
  assertIndex(
    module.prepare({ E }),
    universe.filter((tuple) => reached(tuple).size >= least),
    universe,
    false,
  );
});
