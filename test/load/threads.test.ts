/** A worker is a file of the build, so these tests use that. */
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, onTestFinished, test, vi } from "vitest";
import type { Scan } from "../../compiler/tools/load/delimited/scanner.js";
import type * as Load from "../../compiler/tools/load/index.js";
import type { Cut, Recipe } from "../../compiler/tools/load/threads/cutter.js";
import { Thread } from "../../compiler/tools/load/threads/thread.js";
import { KNOWN_TAG, makeKeys } from "../../compiler/tools/load/values/keys.js";
import { SpanWriter } from "../../compiler/tools/load/values/spans.js";
import { SpellingTable } from "../../compiler/tools/load/values/spelling-table.js";
import { longTest } from "../support/share.js";
import { folderWith, read, rowsOf, schemaOf } from "./support.js";

const built = (path: string): URL =>
  new URL(`../../dist/compiler/tools/load/${path}`, import.meta.url);

async function start<C extends Cut>(recipe: Recipe): Promise<Thread<C>> {
  const thread = new Thread<C>(built("threads/worker.js"), recipe, 2);
  onTestFinished(() => thread.stop());
  await vi.waitUntil(() => thread.isReady, { timeout: 60_000, interval: 10 });
  return thread;
}

const csv: Recipe = {
  format: "delimited",
  dialect: { separator: ",", quotes: true },
  grid: { width: 1, positions: [0], headerStart: undefined },
};

test("a worker cuts a block, and finds the cells that were in the table when it was sent", async () => {
  const texts = ["ann", "a name that is a long key", "bob", "another name that is long", "eve"];
  let entries = 1;
  const table = new SpellingTable(true, () => ~entries++);
  const spans = new SpanWriter();
  for (const text of texts.slice(0, 4)) spans.push(text);
  makeKeys(spans);
  table.lookUp([{ column: 0, spans, codes: new Int32Array(4) }]);
  const thread = await start<Scan>(csv);
  // The third and the fourth stand for cells that the reader adds while the worker looks.
  const scan = await new Promise<Scan | undefined>((resolve) =>
    thread.send(Buffer.from(`${texts.join("\n")}\n`), [table.snapshot(~3)], resolve),
  );
  const [cells] = scan!.columns;
  const { keys } = cells!;
  expect(
    texts.map((_, row) => (keys[4 * row] === KNOWN_TAG ? keys[4 * row + 1] : cells!.cell(row))),
  ).toEqual([~1, ~2, ...texts.slice(2)]);
});

longTest("a worker parses JSON Lines, and decodes Parquet", async () => {
  const file = parquetWriteBuffer({
    columnData: [{ name: "v", data: ["a", "b"], encoding: "PLAIN" }],
  });
  const path = join(folderWith({ "R.parquet": new Uint8Array(file) }), "R.parquet");
  const cases: [Recipe, unknown][] = [
    [
      { format: "jsonl", shape: { width: 1, positions: [0], names: ["v"], types: ["string"] } },
      Buffer.from('{"v":"a"}\n{"v":"b"}\n'),
    ],
    [
      { format: "parquet", path, chains: [["v"]] },
      { group: 0, column: 0, start: 0, rows: 2 },
    ],
  ];
  for (const [recipe, piece] of cases) {
    const thread = await start(recipe);
    const cut = await new Promise<Cut | undefined>((resolve) => thread.send(piece, [], resolve));
    expect([0, 1].map((row) => cut!.columns[0]!.cell(row))).toEqual(
      ["a", "b"].map((text) => ({ kind: "text", text })),
    );
  }
});

longTest("a worker that ends gives up its pieces", async () => {
  const thread = await start(csv);
  const cut = new Promise((resolve) => thread.send(Buffer.from("a\n"), [], resolve));
  thread.stop();
  expect([await cut, thread.isReady]).toEqual([undefined, false]);
});

const pairs = Array.from({ length: 400_000 }, (_, row): [string, string] => [
  `user-${(row * 7919) % 90_001}${row % 9001 === 0 ? ', "the\nsecond"' : ""}`,
  `user-${(row * 104_729) % 120_011}`,
]);

const formats = {
  "r.csv": (rows: readonly (readonly string[])[]) =>
    `a,b\n${rows.map((row) => `${row.map((cell) => (cell.includes(",") ? `"${cell.replaceAll('"', '""')}"` : cell)).join()}\n`).join("")}`,
  "r.jsonl": (rows: readonly (readonly string[])[]) =>
    rows
      .map(
        ([a, b], row) =>
          `${JSON.stringify({ a, b: b || null })}${row % 99_991 === 0 ? " // a note" : ""}\n`,
      )
      .join(""),
};

/** It waits for the workers to start, once they have been asked for. */
async function load(name: string, content: string, threads: number, chunk: number) {
  const { loadDatabase } = (await import(built("index.js").href)) as typeof Load;
  const all = Buffer.from(content);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < all.length; at += chunk) {
      if (threads > 1 && at > 3e6 && at - chunk <= 3e6) await setTimeout(1500);
      yield all.subarray(at, at + chunk);
    }
  }
  const { R } = await loadDatabase(schemaOf({ R: "a b" }), { name, bytes: bytes() }, { threads });
  const [{ values }] = (R as unknown as { coded: [{ values: string[] }] }).coded;
  return JSON.stringify({ rows: rowsOf(R), order: [...new Set(values)] });
}

longTest.each(Object.entries(formats))(
  "neither threads nor a pipe's cuts change the rows of %s, or the order of its values",
  async (name, write) => {
    const expected = JSON.stringify({ rows: pairs, order: [...new Set(pairs.flat())] });
    expect((await load(name, write(pairs), 1, 200_000)) === expected).toBe(true);
    expect((await load(name, write(pairs), 3, 7001)) === expected).toBe(true);
  },
);

longTest.each(Object.entries(formats))(
  "with threads, the first fault of %s has its line",
  async (name, write) => {
    const rows = pairs.with(390_000, ["x", ""]).with(390_900, ["x", "\0"]);
    const line = write(rows.slice(0, 390_000)).split("\n").length;
    await expect(load(name, write(rows), 3, 7001)).rejects.toThrow(`${name}:${line}, column 2`);
  },
);

longTest("where no worker can start, the reader does it all", async () => {
  const { rows } = await read(formats["r.csv"](pairs), "a b", { threads: 3 });
  expect(JSON.stringify(rows) === JSON.stringify(pairs)).toBe(true);
});

longTest("a large Parquet file has the same rows on any number of threads", async () => {
  const { loadDatabase } = (await import(built("index.js").href)) as typeof Load;
  const rows = [...pairs, ...pairs].map(([a], row) => [row % 5 === 0 ? null : a, row - 7]);
  const file = parquetWriteBuffer({
    columnData: [
      { name: "a", type: "STRING", data: rows.map(([a]) => a) },
      { name: "b", type: "INT32", data: rows.map(([, b]) => b) },
    ],
    rowGroupSize: 20_000,
  });
  const folder = folderWith({ "R.parquet": new Uint8Array(file) });
  for (const threads of [1, 3]) {
    const { R } = await loadDatabase(schemaOf({ R: "a? b" }), folder, { threads });
    expect(JSON.stringify(rowsOf(R)) === JSON.stringify(rows)).toBe(true);
  }
});
