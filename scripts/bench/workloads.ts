/** The six workloads, in each engine's language. */
import type { Ids } from "./graph.js";
import type { Reference } from "./reference.js";

export const peers = ["duckdb", "kuzu", "sqlite"] as const;
export const engines = ["fo2ts", ...peers] as const;
export type Peer = (typeof peers)[number];
export type Engine = (typeof engines)[number];

export const engineNames: Record<Engine, string> = {
  fo2ts: "fo2ts",
  duckdb: "DuckDB",
  kuzu: "Kuzu",
  sqlite: "SQLite",
};

export type Workload = Readonly<{
  name: string;
  nodes: number;
  formula: string;
  mode: "count" | "list";
  expected(reference: Reference): number;
  /** Equivalent queries for each peer, the default first. `--alternatives` tries them all. */
  queries(ids: Ids): Record<Peer, readonly string[]>;
  /** SQL for the answers themselves. */
  rows?: string;
  /** SQL with the algebra of counting already done. */
  rewritten?: string;
}>;

export const formulas = {
  apart: "Blue(x) & Red(y) & !E(x, y)",
  triangles: "E(x, y) & E(y, z) & E(x, z)",
  suggest: "x != z & !E(x, z) & exists y. E(x, y) & E(y, z)",
  allRed: "Blue(x) & forall y. E(x, y) -> Red(y)",
  paths: "E(w, x) & E(x, y) & E(y, z)",
};

const noEdge = (x: string, y: string): string =>
  `NOT EXISTS (SELECT 1 FROM E e WHERE e.x = ${x} AND e.y = ${y})`;
const countOf = (rows: string): string => `SELECT count(*) FROM (${rows})`;

export const apartRows = `SELECT b.x AS x, r.x AS y FROM Blue b, Red r WHERE ${noEdge("b.x", "r.x")}`;
const apartByJoin = `SELECT b.x AS x, r.x AS y FROM Blue b CROSS JOIN Red r
  LEFT JOIN E e ON e.x = b.x AND e.y = r.x WHERE e.x IS NULL`;
const apartByIn = `SELECT b.x AS x, r.x AS y FROM Blue b CROSS JOIN Red r
  WHERE r.x NOT IN (SELECT y FROM E WHERE E.x = b.x)`;

function apartQueries(aggregates: Record<Peer, string>): Record<Peer, string[]> {
  const over = (peer: Peer, ...rows: string[]): string[] =>
    rows.map((sql) => `SELECT ${aggregates[peer]} FROM (${sql})`);
  return {
    duckdb: over("duckdb", apartRows, apartByJoin),
    sqlite: over("sqlite", apartRows, apartByJoin, apartByIn),
    kuzu: [
      `MATCH (x:Node) WHERE x.blue OPTIONAL MATCH (x)-[:E]->(z:Node)
       WITH x.id AS x, coalesce(collect(z.id), [-1]) AS near
       MATCH (r:Node) WHERE r.red WITH x, near, r.id AS y WHERE NOT list_contains(near, y)
       RETURN ${aggregates.kuzu}`,
      `MATCH (b:Node), (r:Node) WHERE b.blue AND r.red AND NOT EXISTS { MATCH (b)-[:E]->(r) }
       WITH b.id AS x, r.id AS y RETURN ${aggregates.kuzu}`,
    ],
  };
}

const triangleRows = `SELECT a.x, a.y, b.y AS z FROM E a
  JOIN E b ON b.x = a.y JOIN E c ON c.x = a.x AND c.y = b.y`;
const trianglesByExists = `SELECT a.x, a.y, b.y AS z FROM E a JOIN E b ON b.x = a.y
  WHERE EXISTS (SELECT 1 FROM E c WHERE c.x = a.x AND c.y = b.y)`;

const twoSteps = "a.x AS x, b.y AS z FROM E a JOIN E b ON b.x = a.y WHERE a.x <> b.y";
const suggestRows = `SELECT DISTINCT ${twoSteps} AND ${noEdge("a.x", "b.y")}`;
const suggestLate = `SELECT * FROM (SELECT DISTINCT ${twoSteps}) p WHERE ${noEdge("p.x", "p.z")}`;
const suggestByExcept = `SELECT ${twoSteps} EXCEPT SELECT x, y FROM E`;
const suggestPerNode = `SELECT sum((SELECT count(DISTINCT b.y) FROM E a JOIN E b ON b.x = a.y
  WHERE a.x = n.x AND b.y <> n.x AND ${noEdge("n.x", "b.y")})) FROM (SELECT DISTINCT x FROM E) n`;

const allRedRows = `SELECT x FROM Blue b WHERE NOT EXISTS (SELECT 1 FROM E e
  WHERE e.x = b.x AND NOT EXISTS (SELECT 1 FROM Red r WHERE r.x = e.y))`;
const spoiled = "SELECT x FROM E WHERE y NOT IN (SELECT x FROM Red)";
const allRedByIn = `SELECT x FROM Blue WHERE x NOT IN (${spoiled})`;
const allRedByExcept = `SELECT x FROM Blue EXCEPT ${spoiled}`;
const allRedByAnti = `SELECT x FROM Blue
  ANTI JOIN (SELECT E.x FROM E ANTI JOIN Red ON Red.x = E.y) USING (x)`;

const pathRows = `SELECT a.x AS w, b.x, b.y, c.y AS z FROM E a
  JOIN E b ON b.x = a.y JOIN E c ON c.x = b.y`;

export const workloads: readonly Workload[] = [
  {
    name: "apart-count",
    nodes: 20_000,
    formula: formulas.apart,
    mode: "count",
    expected: (reference) => reference.apart(),
    queries: () => apartQueries({ duckdb: "count(*)", kuzu: "count(*)", sqlite: "count(*)" }),
    rows: apartRows,
    rewritten: `SELECT (SELECT count(*) FROM Blue) * (SELECT count(*) FROM Red)
      - (SELECT count(*) FROM E JOIN Blue b ON b.x = E.x JOIN Red r ON r.x = E.y)`,
  },
  {
    name: "apart-list",
    nodes: 20_000,
    formula: formulas.apart,
    mode: "list",
    expected: (reference) => reference.apartChecksum(),
    queries: (ids) =>
      apartQueries({
        duckdb: ids === "string" ? "sum(strlen(x) + strlen(y))" : "sum(xor(x, y))",
        kuzu: "sum(bitwise_xor(x, y))",
        sqlite: "sum((x | y) - (x & y))",
      }),
  },
  {
    name: "triangles",
    nodes: 500_000,
    formula: formulas.triangles,
    mode: "count",
    expected: (reference) => reference.triangles(),
    queries: () => ({
      duckdb: [triangleRows, trianglesByExists].map(countOf),
      sqlite: [triangleRows, trianglesByExists].map(countOf),
      kuzu: [
        "MATCH (x:Node)-[:E]->(y:Node)-[:E]->(z:Node), (x)-[:E]->(z) RETURN count(*)",
        `MATCH (x:Node)-[a:E]->(y:Node)-[b:E]->(z:Node), (x)-[c:E]->(z)
         HINT (((x JOIN a) JOIN y) MULTI_JOIN b MULTI_JOIN c) JOIN z RETURN count(*)`,
      ],
    }),
    rows: triangleRows,
  },
  {
    name: "suggest",
    nodes: 500_000,
    formula: formulas.suggest,
    mode: "count",
    expected: (reference) => reference.suggest(),
    queries: () => ({
      duckdb: [suggestLate, suggestRows, suggestByExcept].map(countOf),
      sqlite: [...[suggestByExcept, suggestLate, suggestRows].map(countOf), suggestPerNode],
      kuzu: [
        `MATCH (x:Node)-[:E]->(:Node)-[:E]->(z:Node)
         WHERE x.id <> z.id AND NOT EXISTS { MATCH (x)-[:E]->(z) }
         WITH DISTINCT x.id AS x, z.id AS z RETURN count(*)`,
        `MATCH (x:Node)-[:E]->(:Node)-[:E]->(z:Node) WHERE x.id <> z.id WITH DISTINCT x, z
         WHERE NOT EXISTS { MATCH (x)-[:E]->(z) } RETURN count(*)`,
        "MATCH (x:Node)-[e:E* SHORTEST 1..2]->(z:Node) WHERE length(e) = 2 RETURN count(*)",
      ],
    }),
    rows: suggestRows,
    rewritten: `SELECT (${countOf(`SELECT DISTINCT ${twoSteps}`)})
      - (${countOf(`SELECT DISTINCT x, z FROM (${triangleRows}) WHERE x <> z`)})`,
  },
  {
    name: "all-red",
    nodes: 500_000,
    formula: formulas.allRed,
    mode: "count",
    expected: (reference) => reference.allRed(),
    queries: () => ({
      duckdb: [allRedRows, allRedByIn, allRedByExcept, allRedByAnti].map(countOf),
      sqlite: [allRedRows, allRedByIn, allRedByExcept].map(countOf),
      kuzu: [
        `MATCH (x:Node) WHERE x.blue AND NOT EXISTS { MATCH (x)-[:E]->(y:Node) WHERE NOT y.red }
         RETURN count(*)`,
        `MATCH (x:Node) WHERE x.blue OPTIONAL MATCH (x)-[:E]->(y:Node) WHERE NOT y.red
         WITH x, y WHERE y.id IS NULL RETURN count(*)`,
      ],
    }),
    rows: allRedRows,
    rewritten: `SELECT (SELECT count(*) FROM Blue)
      - (SELECT count(*) FROM Blue WHERE x IN (SELECT E.x FROM E ANTI JOIN Red ON Red.x = E.y))`,
  },
  {
    name: "paths",
    nodes: 500_000,
    formula: formulas.paths,
    mode: "count",
    expected: (reference) => reference.paths(),
    queries: () => ({
      duckdb: [countOf(pathRows)],
      sqlite: [countOf(pathRows)],
      kuzu: ["MATCH (:Node)-[:E]->(:Node)-[:E]->(:Node)-[:E]->(:Node) RETURN count(*)"],
    }),
    rows: pathRows,
    rewritten: `SELECT sum(a.n * c.n) FROM E b
      JOIN (SELECT y, count(*) AS n FROM E GROUP BY y) a ON a.y = b.x
      JOIN (SELECT x, count(*) AS n FROM E GROUP BY x) c ON c.x = b.y`,
  },
];
