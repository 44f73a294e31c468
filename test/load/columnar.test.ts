import * as arrow from "@uwdata/flechette";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { read, readAll, schemaOf } from "./support.js";

const instant = new Date("2024-03-05T09:30:00.250Z");

describe("Parquet", () => {
  const parquet = (options: Parameters<typeof parquetWriteBuffer>[0]) =>
    new Uint8Array(parquetWriteBuffer(options));
  const column = (element: object, data: unknown[]) =>
    parquet({
      schema: [
        { name: "root", num_children: 1 },
        { name: "v", repetition_type: "OPTIONAL", ...element },
      ],
      columnData: [{ name: "v", data }],
    });

  test.each<[object, unknown[], string, unknown[]]>([
    [
      { type: "BYTE_ARRAY", converted_type: "UTF8" },
      ["7", "Zoë", "", null],
      "element",
      ["7", "Zoë", "", null],
    ],
    [{ type: "INT64" }, [1n, -2n, 2n ** 53n + 1n], "element", [1, -2, "9007199254740993"]],
    [{ type: "INT64" }, [1n, 2n ** 53n + 1n], "bigint", [1n, 2n ** 53n + 1n]],
    [{ type: "FLOAT" }, [1.1, NaN, -3], "number", [1.1, null, -3]],
    [{ type: "BOOLEAN" }, [true, false], "element", ["true", "false"]],
    [
      { type: "INT32", converted_type: "DECIMAL", scale: 2, precision: 5 },
      [2.5, -0.05],
      "number",
      [2.5, -0.05],
    ],
    [
      {
        type: "FIXED_LEN_BYTE_ARRAY",
        type_length: 16,
        converted_type: "DECIMAL",
        scale: 0,
        precision: 38,
      },
      [10n ** 20n + 1n, -1n],
      "bigint",
      [10n ** 20n + 1n, -1n],
    ],
    [
      { type: "INT32", converted_type: "DATE" },
      [new Date("1969-07-20")],
      "element",
      ["1969-07-20"],
    ],
    [
      { type: "INT64", converted_type: "TIMESTAMP_MILLIS" },
      [instant],
      "timestamp",
      [instant.toISOString()],
    ],
    [
      { type: "INT64", converted_type: "TIMESTAMP_MICROS" },
      [-1n],
      "string",
      ["1969-12-31T23:59:59.999999Z"],
    ],
  ])("%j", async (element, data, type, values) => {
    const { rows, warnings } = await read(column(element, data), `v?:${type}`, { file: "<stdin>" });
    expect([rows.flat(), warnings]).toEqual([values, []]);
  });

  test("a file's row groups are read by name, and a fault has its row", async () => {
    const ids = Array.from({ length: 2500 }, (_, at) => at);
    const names = ids.map((id) => (id === 2400 ? null : `n${id % 7}`));
    const columnData = [
      { name: "Name", data: names, type: "STRING" as const, nullable: true },
      { name: "skipped", data: ids },
      { name: "id", data: ids },
    ];
    const files = { "R.parquet": parquet({ columnData, rowGroupSize: 1100 }) };
    expect((await readAll(files, schemaOf({ R: "id name?" }))).rows).toEqual([
      ids.map((id) => [id, names[id]]),
    ]);
    await expect(readAll(files, schemaOf({ R: "id name" }))).rejects.toThrow(
      /row 2401, column 1 \("Name"\): .*name\?/,
    );
  });

  test("an empty page may be in LZ4", async () => {
    // A block of fewer than 15 bytes may be its length and then the bytes themselves.
    const compressors = { LZ4_RAW: (page: Uint8Array) => Uint8Array.of(page.length << 4, ...page) };
    const columnData = [
      {
        name: "v",
        data: [null],
        type: "STRING",
        nullable: true,
        encoding: "RLE_DICTIONARY",
      } as const,
    ];
    expect((await read(parquet({ columnData, codec: "LZ4_RAW", compressors }), "v?")).rows).toEqual(
      [[null]],
    );
  });

  test("an optional column may be absent", async () => {
    const { rows } = await read(column({ type: "INT32" }, [1]), "v w?");
    expect(rows).toEqual([[1, null]]);
  });

  test("a struct's field is a nested key", async () => {
    const bytes = parquet({
      schema: [
        { name: "root", num_children: 1 },
        { name: "user", repetition_type: "OPTIONAL", num_children: 1 },
        { name: "id", repetition_type: "OPTIONAL", type: "INT32" },
      ],
      columnData: [{ name: "user", data: [{ id: 1 }, null] }],
    });
    expect((await read(bytes, "v?", { columns: ["user.id"] })).rows).toEqual([[1], [null]]);
    await expect(read(bytes, "user")).rejects.toThrow("--columns a.b");
  });

  test("bytes that are not text, and a file that is cut, are refused", async () => {
    const bytes = column({ type: "BYTE_ARRAY" }, [Uint8Array.of(0xe9)]);
    await expect(read(bytes, "v")).rejects.toThrow(/row 1.*not UTF-8/);
    await expect(read(bytes.subarray(0, -3), "v")).rejects.toThrow("cannot be read as Parquet");
  });
});

describe("Arrow", () => {
  const ipc = (v: unknown[], type: arrow.DataType, format: "file" | "stream" = "file") =>
    arrow.tableToIPC(
      arrow.tableFromArrays(
        { v },
        { types: { v: type }, maxBatchRows: 1500, useBigInt: true, useDecimalInt: true },
      ),
      { format },
    )!;

  test.each<[string, arrow.DataType, unknown[], string, unknown[]]>([
    ["text", arrow.utf8(), ["7", "Zoë", "", null], "element", ["7", "Zoë", "", null]],
    [
      "long integers",
      arrow.int64(),
      [1n, null, 2n ** 53n + 1n],
      "bigint",
      [1n, null, 2n ** 53n + 1n],
    ],
    ["floats", arrow.float32(), [1.1], "number", [1.1]],
    ["decimals", arrow.decimal(10, 2), [2.5, -0.05], "string", ["2.50", "-0.05"]],
    ["days", arrow.dateDay(), [new Date("1969-07-20")], "date", ["1969-07-20"]],
    [
      "instants",
      arrow.timestamp(arrow.TimeUnit.MICROSECOND),
      [instant],
      "element",
      [instant.toISOString()],
    ],
    ["times of day", arrow.timeSecond(), [3661], "string", ["01:01:01.000"]],
    ["nothing but nulls", arrow.nullType(), [null], "element", [null]],
  ])("%s", async (_, arrowType, data, type, values) => {
    for (const format of ["file", "stream"] as const) {
      const { rows, warnings } = await read(ipc(data, arrowType, format), `v?:${type}`, {
        file: "<stdin>",
      });
      expect([rows.flat(), warnings]).toEqual([values, []]);
    }
  });

  test("an optional column may be absent", async () => {
    expect((await read(ipc([1], arrow.int32()), "v w?")).rows).toEqual([[1, null]]);
  });

  test("a dictionary serves all its batches, and a fault has the row that uses the value", async () => {
    const cells = Array.from({ length: 4000 }, (_, at) => (at % 9 === 0 ? null : `${at % 1700}`));
    const type = arrow.dictionary(arrow.utf8());
    expect((await read(ipc(cells, type), "v?")).rows.flat()).toEqual(cells);
    await expect(read(ipc(cells.with(3000, "x"), type), "v?:number")).rejects.toThrow(
      'row 3001, column 1 ("v"): "x"',
    );
  });

  test("a struct's field is a nested key, and a list is refused", async () => {
    const bytes = ipc([{ id: 1 }, null], arrow.struct({ id: arrow.int32() }));
    expect((await read(bytes, "v?", { columns: ["v.id"] })).rows).toEqual([[1], [null]]);
    await expect(read(ipc([[1]], arrow.list(arrow.int32())), "v")).rejects.toThrow("a list");
  });

  test.each(["file", "stream"] as const)("a %s that is cut is refused", async (format) => {
    const bytes = ipc(Array(200).fill("text"), arrow.utf8(), format);
    await expect(read(bytes.subarray(0, -300), "v")).rejects.toThrow("cannot be read as Arrow");
  });
});
