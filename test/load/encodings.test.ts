import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { read, readAll, schemaOf } from "./support.js";

const text = "name,id\nZoë,1\n“€”,2\n";
const rows = [
  ["Zoë", 1],
  ["“€”", 2],
];

describe.each([1, 3, 1 << 16])("in chunks of %i bytes", (chunk) => {
  test.each<[string, string | Uint8Array]>([
    ["UTF-8", text],
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16LE", iconv.encode(`\ufeff${text}`, "utf-16le")],
    ["UTF-16BE", iconv.encode(`\ufeff${text}`, "utf-16be")],
    ["UTF-16LE with no mark", iconv.encode(text, "utf-16le")],
    ["UTF-16BE with no mark", iconv.encode(text, "utf-16be")],
    ["UTF-32", iconv.encode(`\ufeff${text}`, "utf-32le")],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["mixed line ends", "name,id\r\nZoë,1\n“€”,2\r"],
    ["no final newline", text.trimEnd()],
    ["a final Ctrl-Z", `${text}\x1a`],
    ["gzip", gzipSync(text)],
    ["gzip in two members", Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))])],
    [
      "gzip with padding after each member",
      Buffer.concat(
        [text.slice(0, 9), text.slice(9)].flatMap((part) => [gzipSync(part), Buffer.alloc(600)]),
      ),
    ],
    ["gzipped UTF-16", gzipSync(iconv.encode(`\ufeff${text}`, "utf-16le"))],
  ])("%s", async (_, content) => {
    expect(await read(content, "name id", { chunk })).toEqual({ rows, warnings: [] });
  });

  test("Windows-1252, with a word about it", async () => {
    expect(await read(iconv.encode(text, "windows-1252"), "name id", { chunk })).toEqual({
      rows,
      warnings: ["r.csv:2: is not UTF-8, so it was read as Windows-1252; see --encoding"],
    });
  });

  test("two encodings in one file are refused", async () => {
    const [utf8, legacy] = [Buffer.from("é,1\r\n"), iconv.encode("é,2\r\n", "windows-1252")];
    for (const parts of [
      [utf8, legacy],
      [legacy, utf8],
    ]) {
      await expect(read(Buffer.concat(parts), "_ _", { chunk })).rejects.toThrow(
        /^r.csv:2: .*--encoding/,
      );
    }
  });
});

test("the encoding can be named", async () => {
  const content = iconv.encode("東京,1\n", "shift_jis");
  expect((await read(content, "_ _", { encoding: "shift_jis" })).rows).toEqual([["東京", 1]]);
  await expect(read(content, "_ _", { encoding: "utf-8" })).rejects.toThrow("r.csv:1:");
});

test.each<[string, Uint8Array, string]>([
  ["a cut gzip file", gzipSync("1,2\n".repeat(1000)).subarray(0, -9), "damaged gzip"],
  ["broken UTF-16", Buffer.from([0xff, 0xfe, 0x00, 0xd8, 0x41, 0x00]), "not valid utf-16le"],
  ["a workbook", Buffer.from("PK\x03\x04\x14\0\0\0[Content_Types].xml"), "Excel workbook"],
  ["a zip archive", Buffer.from("PK\x03\x04\x14\0\0\0r.csv"), "unzip it"],
  [
    "text after a gzip member",
    Buffer.concat([gzipSync("1,2\n"), Buffer.from("\0\x003,4\n")]),
    "damaged gzip",
  ],
  ["binary data", Buffer.from("1,2\n3,\0\0\0\0\n"), "r.csv:2: holds a zero byte"],
])("%s is refused", async (_, content, message) => {
  await expect(read(content, "_ _")).rejects.toThrow(message);
});

test("a fault far down a file on disk has its line", async () => {
  const content = Buffer.concat([
    Buffer.from(`a\r\n${`${"1".repeat(29)}\r\n`.repeat(40_000)}`),
    Buffer.of(0xe9),
  ]);
  const { warnings } = await readAll({ "R.csv": content }, schemaOf({ R: "a:string" }));
  expect(warnings).toEqual([expect.stringContaining("R.csv:40002: is not UTF-8")]);
});
