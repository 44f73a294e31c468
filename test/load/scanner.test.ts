import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Scanner } from "../../compiler/tools/load/delimited/scanner.js";
import { MISSING } from "../../compiler/tools/load/values/spans.js";
import { read } from "./support.js";

const separators = [",", ";", "|", "\t", " ", "::", ""];

/** The cells as csv-parse alone gives them, with `null` for one that is empty and has no quotes. */
function reference(line: string, separator: string) {
  const [cells] = parse(line, {
    delimiter: separator === " " ? [" ", "\t"] : separator || "\0",
    trim: separator !== " ",
    relax_quotes: true,
    cast: (text, { quoting }) => (text === "" && !quoting ? null : text),
  }) as (string | null)[][];
  return separator === " " ? cells!.filter((cell) => cell !== null) : cells!;
}

test.each(separators)(
  "on any line that it takes, the scanner agrees with csv-parse, at %j",
  (separator) => {
    const soup = fc.string({ unit: fc.constantFrom(...'aaaa11é東  ",;:\t\u00a0#'), maxLength: 4 });
    const cell = fc.oneof(
      soup,
      soup.map((text) => `"${text.replaceAll('"', '""')}"`),
    );
    const width = separator ? 3 : 1;
    const lines = fc.tuple(
      fc.array(cell, { minLength: width, maxLength: width }),
      fc.constantFrom("\n", "\r\n", "\r"),
    );
    const positions = separator ? [2, 0] : [0];
    const scanner = new Scanner(
      { separator, quotes: true },
      { width, positions, headerStart: undefined },
    );
    let taken = 0;
    for (const [cells, end] of fc.sample(lines, { seed: 1, numRuns: 2000 })) {
      const line = cells.join(separator) + end;
      const bytes = Buffer.from(line);
      const stop = scanner.scan(bytes, 0);
      expect(stop, line).toBe(scanner.rows * bytes.length);
      if (scanner.rows === 0) continue;
      taken++;
      const expected = reference(line, separator);
      const found = scanner.columns.map((spans) =>
        spans.kinds[0] === MISSING ? null : spans.cell(0),
      );
      expect([expected.length, found], line).toEqual([width, positions.map((at) => expected[at])]);
    }
    expect(taken).toBeGreaterThan(200);
  },
);

test("a long table with odd rows here and there reads as csv-parse reads it", async () => {
  const odd = fc.constantFrom('"a\nb"', '"say ""hi"""', "\u00a0x", '"#1"', "");
  const word = fc.oneof(
    { arbitrary: fc.stringMatching(/^[a-c]{1,4}$|^a{0,20}[a-c]a{0,20}$/), weight: 60 },
    { arbitrary: odd, weight: 1 },
  );
  const number = fc.oneof(
    fc.nat(),
    fc.integer(),
    fc.constantFrom(2 ** 31 - 1, 2 ** 31, 2 ** 32 + 5, 9_999_999_999),
  );
  const rows = fc.sample(fc.tuple(word, number, word), { seed: 2, numRuns: 6000 });
  const content = `a,n,b\n${rows.map((row) => row.join()).join("\n")}`;
  const expected = parse(content, { from: 2, trim: true }).map(([a, n, b]) => [
    b || null,
    Number(n),
    a || null,
  ]);
  const loaded = await read(content, "b? n a?", { chunk: 50_000 });
  expect(JSON.stringify(loaded)).toBe(JSON.stringify({ rows: expected, warnings: [] }));
});
