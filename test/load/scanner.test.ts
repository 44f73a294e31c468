import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Scanner } from "../../compiler/tools/load/delimited/scanner.js";
import { loadDatabase } from "../../compiler/tools/load/index.js";
import { shortestDecimal } from "../../compiler/tools/load/values/digits.js";
import { makeKeys, SMALL_TAG, wholeNumberAt } from "../../compiler/tools/load/values/keys.js";
import { MISSING, SpanWriter } from "../../compiler/tools/load/values/spans.js";
import { folderWith, read, rowsOf, schemaOf } from "./support.js";
import { longTest, share, sized } from "../support/share.js";

const separators = [",", ";", "|", "\t", " ", "::", ""];

/** The cells as csv-parse alone gives them, with `null` for one that is empty and has no quotes. */
function reference(text: string, separator: string) {
  const rows = parse(text, {
    record_delimiter: ["\r\n", "\n", "\r"],
    delimiter: separator === " " ? [" ", "\t"] : separator || "\0",
    trim: separator !== " ",
    relax_quotes: true,
    relax_column_count: true,
    cast: (text, { quoting }) => (text === "" && !quoting ? null : text),
  }) as (string | null)[][];
  return rows.map((cells) => (separator === " " ? cells.filter((cell) => cell !== null) : cells));
}

test.each(share(separators, 6))(
  "on any line that it takes, the scanner agrees with csv-parse, at %j",
  (separator) => {
    const soup = fc.string({ unit: fc.constantFrom(...'aaaa11é東  ",;:\t\u00a0#'), maxLength: 4 });
    const cell = fc.oneof(
      soup,
      soup.map((text) => `"${text.replaceAll('"', '""').replace("#", "\r\n").replace(":", "\n")}"`),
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
      const bytes = Buffer.from(cells.join(separator) + end);
      const scan = scanner.scan(bytes, 0);
      const text = bytes.toString("utf8", 0, scan.end);
      const expected = reference(text, separator);
      expect(scan.rows, text).toBe(expected.length);
      expect(scan.lines[scan.rows], text).toBe(text.match(/\r\n|\r|\n/g)?.length ?? 0);
      expected.forEach((cells, row) => {
        const found = scan.columns.map((spans) =>
          spans.kinds[row] === MISSING ? null : spans.cell(row),
        );
        expect([cells.length, found], text).toEqual([width, positions.map((at) => cells[at])]);
      });
      taken += scan.rows;
    }
    expect(taken).toBeGreaterThan(200);
  },
);

test.each(share([",", "\t", " ", "|"], 4))(
  "among bare rows too, the scanner agrees with csv-parse and stops at a header or a comment, at %j",
  (separator) => {
    const bare = fc.stringMatching(/^[a-c1-3.-]{1,10}$/);
    const odd = fc.string({ unit: fc.constantFrom(...'aaé東 "#%\t\u00a0\x01'), maxLength: 6 });
    const cell = fc.oneof({ arbitrary: bare, weight: 20 }, odd, fc.constant("id"));
    const line = fc.tuple(fc.tuple(cell, cell, cell), fc.constantFrom("\n", "\n", "\r\n", "\r"));
    const grid = { width: 3, positions: [2, 0], headerStart: "id" };
    const scanner = new Scanner({ separator, quotes: true }, grid);
    let taken = 0;
    for (const lines of fc.sample(fc.array(line), { seed: 4, numRuns: sized(150, 3000) })) {
      const bytes = Buffer.from(lines.map(([cells, end]) => cells.join(separator) + end).join(""));
      const { columns, rows, lines: starts, end } = scanner.scan(bytes, 0);
      const text = bytes.toString("utf8", 0, end);
      const expected = reference(text, separator);
      const found = Array.from({ length: rows }, (_, row) =>
        columns.map((spans) => (spans.kinds[row] === MISSING ? null : spans.cell(row))),
      );
      expect(found, text).toEqual(expected.map((cells) => [cells[2], cells[0]]));
      expect(
        expected.filter((cells) => cells.length !== 3 || /^(?:id$|[#%])/.test(cells[0] ?? "")),
        text,
      ).toEqual([]);
      expect(starts[rows], text).toBe(text.match(/\r\n|\r|\n/g)?.length ?? 0);
      taken += rows;
    }
    expect(taken).toBeGreaterThan(200);
  },
);

test("a whole number is taken from its bytes just if it prints back the same, and has that value", () => {
  const edges = [2 ** 31, 22e8, 2 ** 32, 1e8, 1e15, 2 ** 53]
    .flatMap((n) => [n - 1, n, -n])
    .map(String);
  const digits = fc.stringMatching(/^-?[0-9]{0,9}[0-9/:-]?[0-9]{0,8}$/);
  const texts = [
    ...edges,
    "0",
    "-0",
    ...fc.sample(digits, { seed: 5, numRuns: sized(1000, 50_000) }),
  ];
  const cells = new SpanWriter();
  for (const text of texts) cells.push(text);
  makeKeys(cells);
  const { keys } = cells;
  const taken = texts.map((_, row) =>
    keys[4 * row] === SMALL_TAG ? keys[4 * row + 1] : wholeNumberAt(keys, row),
  );
  const isShortest = (text: string) =>
    text === String(Number(text)) && Math.abs(Number(text)) < 9.0071992e15;
  expect(taken).toEqual(texts.map((text) => (isShortest(text) ? Number(text) : undefined)));
  expect(taken.filter(Boolean).length).toBeGreaterThan(300);
});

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
  const rows = fc.sample(fc.tuple(word, number, word), { seed: 2, numRuns: sized(1500, 6000) });
  const content = `a,n,b\n${rows.map((row) => row.join()).join("\n")}`;
  const expected = parse(content, { from: 2, trim: true }).map(([a, n, b]) => [
    b || null,
    Number(n),
    a || null,
  ]);
  const loaded = await read(content, "b? n a?", { chunk: 50_000 });
  expect(JSON.stringify(loaded)).toBe(JSON.stringify({ rows: expected, warnings: [] }));
});

test("a decimal is taken from its bytes just if it prints back the same, and has that value", () => {
  const texts = fc.sample(fc.stringMatching(/^-?[0-9]{0,8}\.?0{0,7}[0-9]{0,7}$/), {
    seed: 3,
    numRuns: 3000,
  });
  const taken = texts.map((text) => shortestDecimal(Buffer.from(text), 0, text.length)?.value);
  const isShortest = (text: string) =>
    text === String(Number(text)) && text !== "0" && text.replace("-", "").length <= 15;
  expect(taken).toEqual(texts.map((text) => (isShortest(text) ? Number(text) : undefined)));
  expect(taken.filter(Boolean).length).toBeGreaterThan(500);
});

longTest(
  "large numbers that start to repeat only after many distinct ones keep their rows, and soon take no more room",
  async () => {
    const ids = Array.from({ length: 150_000 }, (_, row) => -1e12 - 7 * row);
    const rows = Array.from({ length: 6 }, () => ids).flat();
    const { R } = await loadDatabase(
      schemaOf({ R: "id" }),
      folderWith({ "R.csv": `id\n${rows.join("\n")}\n` }),
    );
    const [{ values }] = (R as unknown as { coded: [{ values: number[] }] }).coded;
    expect(values.length).toBeLessThan(2 * ids.length);
    expect(rowsOf(R).join() === rows.join()).toBe(true);
  },
);
