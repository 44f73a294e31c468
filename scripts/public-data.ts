/**
 * Checks the built command against figures that others have published, and times each.
 *
 *     npm run build && npx tsx scripts/public-data.ts [folder] [part of a check's name]
 *
 * The folder holds `graphs/` (KONECT and SNAP), `lsqb/`, `csv-spectrum/`, `parquet/`, `arrow/` and
 * `chinook/`, as downloaded.
 */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { counting, type Check } from "./public-data/check.js";
import { arrowChecks, chinookChecks, parquetChecks } from "./public-data/formats.js";

const bin = fileURLToPath(new URL("../dist/compiler/tools/cli/main.js", import.meta.url));
const data = process.argv[2] ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

function factorial(n: number): bigint {
  return n === 0 ? 1n : BigInt(n) * factorial(n - 1);
}

function pairsOf(names: readonly string[]): [string, string][] {
  return names.flatMap((a, at) => names.slice(at + 1).map((b): [string, string] => [a, b]));
}

/** KONECT counts subgraphs of the graph made symmetric and free of loops; a query counts tuples. */
function graphChecks(): Check[] {
  const star = (...leaves: string[]): [string, bigint] => [
    [
      ...leaves.map((leaf) => `Adj(m, ${leaf})`),
      ...pairsOf(leaves).map(([a, b]) => `${a} != ${b}`),
    ].join(" & "),
    factorial(leaves.length),
  ];
  const shapes: Record<string, [formula: string, symmetries: bigint]> = {
    wedges: star("a", "b"),
    claws: star("a", "b", "c"),
    "four-leaf stars": star("a", "b", "c", "d"),
    triangles: ["Adj(a, b) & Adj(b, c) & Adj(c, a)", 6n],
    squares: ["Adj(a, b) & Adj(b, c) & Adj(c, d) & Adj(d, a) & a != c & b != d", 8n],
  };
  const graphs: [name: string, file: string, counts: Record<string, bigint>][] = [
    [
      "power grid",
      "out.opsahl-powergrid",
      { wedges: 18_933n, claws: 26_050n, triangles: 651n, squares: 979n },
    ],
    [
      "autonomous systems",
      "as20000102.txt",
      {
        wedges: 2_059_364n,
        claws: 674_974_421n,
        "four-leaf stars": 212_651_094_228n,
        triangles: 6_584n,
        squares: 288_840n,
      },
    ],
  ];
  return graphs.flatMap(([graph, file, counts]) =>
    Object.entries(counts).map(([shape, count]) => {
      const [formula, symmetries] = shapes[shape]!;
      const query = `def Adj(x, y) := (E(x, y) | E(y, x)) & x != y\n${formula}`;
      return counting(
        `${graph}, ${shape}`,
        query,
        ["--rel", `E=${join(data, "graphs", file)}`],
        count * symmetries,
      );
    }),
  );
}

function lsqbChecks(): Check[] {
  const query6 = `
    sort Person
    sort Tag
    relation Person_knows_Person(a: Person, b: Person)
    relation Person_hasInterest_Tag(person: Person, tag: Tag)
    def Knows(a, b) := Person_knows_Person(a, b) | Person_knows_Person(b, a)
    Knows(a, b) & Knows(b, c) & a != c & Person_hasInterest_Tag(c, t)`;
  const paths = ["--data", join(data, "lsqb", "sfexample")];
  return [
    counting("LSQB 6", query6, paths, 8n),
    counting("LSQB 9", `${query6} & !Knows(a, c)`, paths, 4n),
  ];
}

/** A relation is a set, so the lines of output are compared in sorted order. */
function csvSpectrumChecks(): Check[] {
  const folder = join(data, "csv-spectrum");
  return readdirSync(join(folder, "csvs")).map((file) => {
    const json = readFileSync(join(folder, "json", `${parse(file).name}.json`), "utf8");
    const rows = JSON.parse(json) as Record<string, string>[];
    const names = Object.keys(rows[0]!);
    const columns = names.map((name) => `${name}: Text`);
    return {
      name: `csv-spectrum, ${file}`,
      query: `sort Text: string\nrelation R(${columns.join(", ")})\nR(${names.join(", ")})`,
      args: ["--rel", `R=${join(folder, "csvs", file)}`, "--format", "jsonl"],
      expected: rows.map((row) => `${JSON.stringify(row)}\n`).join(""),
    };
  });
}

/** OEIS A061995 to A061998, times k!, as coefficients from the highest power of n down. */
const kingPolynomials: Record<number, readonly number[]> = {
  2: [1, 0, -9, 12, -4],
  3: [1, 0, -27, 36, 182, -456, 264],
  4: [1, 0, -54, 72, 995, -2472, -5094, 21480, -17112],
  5: [1, 0, -90, 120, 3115, -7800, -45570, 171720, 160744, -1262400, 1265280],
};

function kingChecks(scratch: string): Check[] {
  const boards = [
    [2, 8],
    [3, 8],
    [4, 8],
    [5, 8],
    [2, 100],
    [3, 100],
    [4, 100],
    [5, 12],
  ] as const;
  return boards.map(([k, n]) => {
    const apart = pairsOf([..."abcde"].slice(0, k)).map(
      ([a, b]) => `${a} != ${b} & !Attacks(${a}, ${b})`,
    );
    const count = kingPolynomials[k]!.reduce((sum, term) => sum * BigInt(n) + BigInt(term), 0n);
    return counting(
      `${k} kings on ${n}x${n}`,
      apart.join(" & "),
      ["--data", writeBoard(scratch, n)],
      count,
    );
  });
}

function writeBoard(scratch: string, n: number): string {
  const steps = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy] as const));
  const lines = Array.from({ length: n * n }, (_, square) =>
    steps.flatMap(([dx, dy]) => {
      const [x, y] = [(square % n) + dx, Math.floor(square / n) + dy];
      const isMove = (dx !== 0 || dy !== 0) && x >= 0 && x < n && y >= 0 && y < n;
      return isMove ? [`${square},${y * n + x}\n`] : [];
    }),
  );
  const folder = join(scratch, `board-${n}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "Attacks.csv"), lines.flat().join(""));
  return folder;
}

function passes({ name, query, args, expected }: Check): boolean {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [bin, "run", "-", ...args],
    {
      input: query,
      encoding: "utf8",
      timeout: 120_000,
    },
  );
  const seconds = ((performance.now() - start) / 1000).toFixed(1).padStart(6);
  const sorted = (text: string): string => text.split("\n").sort().join("\n");
  const rows = stdout.slice(stdout.indexOf("\n") + 1, -1);
  const digest = createHash("sha256").update(sorted(rows)).digest("hex");
  const isRight =
    status === 0 &&
    (typeof expected === "string"
      ? sorted(stdout) === sorted(expected)
      : digest.startsWith(expected.digest));
  const result = args.includes("--count") ? stdout.trim() : "";
  console.log(`${isRight ? "ok  " : "FAIL"} ${seconds} s  ${name.padEnd(40)} ${result}`.trimEnd());
  if (!isRight)
    console.log(
      `expected:\n${typeof expected === "string" ? expected : `${expected.digest}\n`}got:\n${stdout}${stderr}${error?.message ?? ""}`,
    );
  return isRight;
}

if (!existsSync(join(data, "graphs"))) {
  console.error(`${data} has no graphs/ folder; pass the folder of the public data`);
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), "fo2ts-"));
try {
  const checks = [
    ...graphChecks(),
    ...lsqbChecks(),
    ...csvSpectrumChecks(),
    ...parquetChecks(join(data, "parquet")),
    ...arrowChecks(join(data, "arrow")),
    ...chinookChecks(join(data, "chinook")),
    ...kingChecks(scratch),
  ].filter(({ name }) => name.includes(process.argv[3] ?? ""));
  const passed = checks.filter(passes).length;
  console.log(`${passed} passed, ${checks.length - passed} failed`);
  process.exitCode = passed > 0 && passed === checks.length ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true });
}
