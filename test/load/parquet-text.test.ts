/** The pages of a column of text, against hyparquet's own loop over them. */
import fc from "fast-check";
import { parquetReadObjects, type SchemaTree } from "hyparquet";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { ByteWriter, parquetWriteBuffer } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writePlain } from "hyparquet-writer/src/plain.js";
import { expect, test } from "vitest";
import { TextPages } from "../../compiler/tools/load/formats/parquet-text.js";
import { SpanWriter } from "../../compiler/tools/load/values/spans.js";
import { sized } from "../support/share.js";
import { read } from "./support.js";

const words = ["", "a", "7", "Zoë", "東京", "a long text that is no short key"];
const cell = fc.option(fc.constantFrom(...words));

test("files with pages of version 2 read the same, in each encoding", async () => {
  const files = fc.record({
    data: fc.array(cell, { minLength: 1, maxLength: 60, size: "max" }),
    encoding: fc.constantFrom(
      "PLAIN",
      "RLE_DICTIONARY",
      "DELTA_BYTE_ARRAY",
      "DELTA_LENGTH_BYTE_ARRAY",
    ),
    rowGroupSize: fc.integer({ min: 10, max: 60 }),
    pageSize: fc.constantFrom(40, 1000),
  });
  for (const { data, encoding, ...sizes } of fc.sample(files, {
    seed: 7,
    numRuns: sized(12, 500),
  })) {
    const file = parquetWriteBuffer({
      columnData: [{ name: "v", type: "STRING", data, encoding }],
      ...sizes,
    });
    const { rows } = await read(new Uint8Array(file), "v?:string");
    expect(rows.flat()).toEqual((await parquetReadObjects({ file })).map(({ v }) => v));
  }
});

type Page = Readonly<{ isPlain: boolean; cells: readonly (string | null)[] }>;

/** A dictionary of all the words, and then pages of version 1, which the library's writer does not make. */
function writeChunk(pages: readonly Page[], isOptional: boolean): ArrayBuffer {
  const chunk = new ByteWriter();
  const writeTexts = (body: ByteWriter, texts: readonly string[]) =>
    writePlain(
      body,
      texts.map((text) => new TextEncoder().encode(text)),
      "BYTE_ARRAY",
      undefined,
    );
  const add = (
    body: ByteWriter,
    header: Omit<Parameters<typeof writePageHeader>[1], `${string}_page_size`>,
  ) => {
    writePageHeader(chunk, {
      ...header,
      compressed_page_size: body.offset,
      uncompressed_page_size: body.offset,
    });
    chunk.appendBuffer(body.getBuffer());
  };
  const dictionary = new ByteWriter();
  writeTexts(dictionary, words);
  add(dictionary, {
    type: "DICTIONARY_PAGE",
    dictionary_page_header: { num_values: words.length, encoding: "PLAIN" },
  });
  for (const { isPlain, cells } of pages) {
    const [body, levels] = [new ByteWriter(), new ByteWriter()];
    if (isOptional) {
      writeRleBitPackedHybrid(
        levels,
        cells.map((cell) => Number(cell !== null)),
        1,
      );
      body.appendUint32(levels.offset);
      body.appendBuffer(levels.getBuffer());
    }
    const texts = cells.filter((cell) => cell !== null);
    if (isPlain) writeTexts(body, texts);
    else {
      body.appendUint8(3);
      writeRleBitPackedHybrid(
        body,
        texts.map((text) => words.indexOf(text)),
        3,
      );
    }
    add(body, {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: cells.length,
        encoding: isPlain ? "PLAIN" : "RLE_DICTIONARY",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
  }
  return chunk.getBuffer();
}

test.each([true, false])(
  "pages of version 1 read the same, plain or with codes (optional: %s)",
  (isOptional) => {
    const element = {
      name: "v",
      type: "BYTE_ARRAY",
      repetition_type: isOptional ? "OPTIONAL" : "REQUIRED",
    } as const;
    const leaf: SchemaTree = { element, children: [], count: 1, path: ["v"] };
    const root: SchemaTree = { element: { name: "root" }, children: [leaf], count: 2, path: [] };
    const column = { schemaPath: [root, leaf], codec: "UNCOMPRESSED" as const };
    const cells = fc.array(isOptional ? cell : fc.constantFrom(...words), { minLength: 1 });
    const page = fc.record({ isPlain: fc.boolean(), cells, times: fc.constantFrom(1, 1, 1, 200) });
    const chunks = fc.array(
      page.map(({ isPlain, cells, times }) => ({
        isPlain,
        cells: Array.from({ length: times }, () => cells).flat(),
      })),
      { minLength: 1, maxLength: 3 },
    );
    const written = new SpanWriter();
    const reader = new TextPages(written);
    for (const pages of fc.sample(chunks, { seed: 8, numRuns: sized(15, 500) })) {
      const chunk = writeChunk(pages, isOptional);
      const rows = pages.flatMap(({ cells }) => cells).length;
      const { data } = readColumn(
        { view: new DataView(chunk), offset: 0 },
        { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows },
        { ...column, element, type: "BYTE_ARRAY", pathInSchema: ["v"], parsers: DEFAULT_PARSERS },
      );
      written.clear();
      const found = Array.from(reader.read(chunk, rows, column)!.subarray(0, rows), (place) =>
        place < 0
          ? null
          : written.bytes.toString("utf8", written.starts[place], written.ends[place]),
      );
      expect(JSON.stringify(found)).toBe(JSON.stringify(data.flat()));
    }
  },
);
