/** What formatting must keep, on random files with random white space and comments. */
import fc from "fast-check";
import { expect } from "vitest";
import { checkSource, printQuery, scan } from "../../compiler/facade.js";
import { formatSource } from "../../compiler/tools/format/index.js";
import { scenario } from "../support/random.js";

const everything = { order: true, distance: true, counting: true, orderBy: true, defs: true };

const handwritten = fc.constantFrom(
  "; sort S: date;; relation R(a?: S, b); def D() := true; (∀x: S)(∃!y) ((R(x, y))) -> (D() -> D()) -> D();",
  'query q(x) := (∃≥2 y). not ((x = "a" | 2 >= dist[E, F](x, y))) <-> exists! z z < -1 order by x',
);

const sources = fc.oneof(
  handwritten,
  ...[{}, { sorts: true, optional: true }].map((options) =>
    scenario({ ...everything, ...options }).map(({ source }) => source),
  ),
);

const gaps = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(" ", " ", "  ", "\n", "\n\n\n", "\r\n", "\t") },
  {
    weight: 1,
    arbitrary: fc
      .array(
        fc.constantFrom(
          "// a\n",
          "/* b */",
          "/** c\n   * d\n */",
          "/* e\n f */",
          " ",
          "\n",
          "\n\n",
        ),
        { maxLength: 4 },
      )
      .map((parts) => ` ${parts.join("")}`),
  },
);

const styles = fc.record({ printWidth: fc.constantFrom(10, 40, 80), useTabs: fc.boolean() });

const meaning = (source) => printQuery(checkSource(source).query);

const texts = (source) => scan(source).map(({ text }) => text.replace(/\s+/g, " "));

export async function assertFormats(numRuns, seed) {
  const samples = fc.sample(fc.tuple(sources, fc.infiniteStream(fc.noBias(gaps)), styles), {
    numRuns,
    seed,
  });
  for (const [plain, stream, style] of samples) {
    const source = [...scan(plain).map(({ text }) => text), ""]
      .map((text) => stream.next().value + text)
      .join("");
    const once = await formatSource({ source, fileName: "q.fo" }, style);
    expect(meaning(once), source).toBe(meaning(source));
    expect(texts(once), source).toEqual(texts(source));
    expect(await formatSource({ source: once, fileName: "q.fo" }, style), source).toBe(once);
  }
}
