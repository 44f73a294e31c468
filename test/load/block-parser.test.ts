import fc from "fast-check";
import { expect, test } from "vitest";
import { blockParser } from "../../compiler/tools/load/json/block-parser.js";
import { RowPicker, type RowShape } from "../../compiler/tools/load/json/row-picker.js";
import { parseExactly } from "../../compiler/tools/load/json/syntax.js";
import { tryCut } from "../../compiler/tools/load/threads/cutter.js";
import { MISSING, SpanWriter, type Spans } from "../../compiler/tools/load/values/spans.js";
import { sized } from "../support/share.js";

const shape: RowShape = {
  width: 2,
  positions: [1, 0],
  names: ["a", "b.c"],
  types: ["element", "element"],
};

const cellsOf = (spans: Spans) =>
  Array.from({ length: spans.length }, (_, at) =>
    spans.kinds[at] === MISSING ? null : spans.cell(at),
  );

function parseLine(line: string): unknown {
  try {
    // This refuses a key that is there twice.
    parseExactly(line, "", Number);
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** One `JSON.parse` for each line, as it stands. Undefined if a line is not a row. */
function reference(text: string) {
  const picker = new RowPicker(shape);
  const columns = [new SpanWriter(), new SpanWriter()];
  const all = text.split(/\r\n|\r|\n/);
  const lines = [...all.keys()].filter((line) => !/^[ \t]*$/.test(all[line]!));
  for (const line of lines) {
    const json = parseLine(all[line]!);
    if (json === undefined || !picker.pick(json) || picker.mayHaveLostDigits(() => true))
      return undefined;
    picker.push(columns);
  }
  return { cells: columns.map(cellsOf), lines: [...lines, all.length - 1] };
}

test("a block of JSON Lines has the rows that JSON.parse finds in each line, or is refused with them", async () => {
  const text = fc.string({
    unit: fc.constantFrom(...'aaab  "\\:,[]{}\né東😀', "\ud800"),
    maxLength: 12,
  });
  const value = fc.oneof(
    text,
    text,
    fc.integer(),
    fc.constantFrom(null, true, 2.5),
    fc.record({ $oid: text }),
  );
  const row = fc.oneof(
    fc.record(
      { a: value, b: fc.record({ c: value }), d: fc.array(text, { maxLength: 2 }) },
      { requiredKeys: [] },
    ),
    fc.tuple(value, value),
  );
  const line = fc
    .tuple(row, fc.constantFrom("", "", " \t"), fc.constantFrom("\n", "\n", "\r\n", "\r", " \n\n"))
    .map(
      ([row, gap, end]) =>
        JSON.stringify(row, null, gap).replaceAll("\n", "").replace('": ', '" : ') + end,
    );
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.constantFrom(...'"\\\n,:[]{}', "", '"a":1,', "],["),
  );
  const blocks = fc.tuple(
    fc.array(line, { minLength: 1, maxLength: 4 }),
    fc.array(damage, { maxLength: 2 }),
  );
  const parser = blockParser(shape);
  const tally = { taken: 0, refused: 0 };
  for (const [lines, damages] of fc.sample(blocks, { seed: 6, numRuns: sized(400, 30_000) })) {
    const damaged = damages.reduce(
      (text, [at, cut, put]) =>
        text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
      lines.join(""),
    );
    const bytes = Buffer.from(`${damaged}\n`);
    const cut = await tryCut(parser, bytes);
    const found = cut && {
      cells: cut.columns.map(cellsOf),
      lines: [...cut.lines.subarray(0, cut.rows + 1)],
    };
    expect(found, damaged).toEqual(reference(bytes.toString()));
    tally[cut ? "taken" : "refused"]++;
  }
  expect(Math.min(tally.taken, tally.refused)).toBeGreaterThan(80);
});

test("rows that balance only across lines are refused", async () => {
  const cut = await tryCut(blockParser(shape), Buffer.from("[1,2],[3,4]\n[5\n6]\n"));
  expect(cut).toBeUndefined();
});
