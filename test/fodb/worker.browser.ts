/** A page fetches a `.fodb` into shared memory, and two workers list half of the answers each. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { packedPairs, printed } from "../export/support.js";
import { checkout } from "../package/app.js";
import { launchBrowser } from "../support/browser.js";

const page = `<script type="module">
  globalThis.result = (async () => {
    const fetched = new Uint8Array(await (await fetch("/data.fodb")).arrayBuffer());
    const bytes = new Uint8Array(new SharedArrayBuffer(fetched.length));
    bytes.set(fetched);
    const list = (half) => new Promise((resolve, reject) => {
      const worker = new Worker("/worker.js");
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage({ bytes, half });
    });
    return (await Promise.all([0n, 1n].map(list))).flat();
  })();
</script>`;

const worker = `
import { Dataset } from "fo2ts/runtime";
onmessage = ({ data: { bytes, half } }) => {
  const index = prepare(Dataset.fromBytes(bytes));
  postMessage([...index.slice((index.count() * half) / 2n, (index.count() * (half + 1n)) / 2n)]);
};`;

/** A page has `SharedArrayBuffer` only with these. */
const isolation = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

test("browser workers open a fetched dataset, and list what the command does", async () => {
  const project = await packedPairs(30);
  const read = (path: string): string => readFileSync(path, "utf8");
  const options = { fileName: project.path("q.fo"), readImport: read };
  const { code } = await compile(read(options.fileName), options);
  const { outputFiles } = await build({
    stdin: { contents: code + worker, loader: "ts", resolveDir: checkout },
    platform: "browser",
    bundle: true,
    write: false,
  });
  const files = new Map<string | undefined, [string, string | Buffer]>([
    ["/", ["text/html", page]],
    ["/worker.js", ["text/javascript", outputFiles[0]!.text]],
    ["/data.fodb", ["application/octet-stream", readFileSync(project.path("data.fodb"))]],
  ]);
  const server = createServer(({ url }, response) => {
    const [type = "text/plain", body] = files.get(url) ?? [];
    response.writeHead(body ? 200 : 404, { ...isolation, "Content-Type": type }).end(body);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const lines = await printed(project, "run @q.fo --data @db.json --format jsonl");
  const expected = lines
    .trim()
    .split("\n")
    .map((line) => Object.values(JSON.parse(line)));
  expect(expected.length).toBeGreaterThan(800);
  expect(await tab.evaluate("result")).toEqual(expected);
});
