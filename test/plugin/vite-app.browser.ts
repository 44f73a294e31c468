/** examples/vite-app, built and served by the package in dist/, in a real browser. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { createServer, preview } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { App, checkout } from "../package/app.js";
import { launchBrowser } from "../support/browser.js";

const browser = await launchBrowser();
afterAll(() => browser.close());

const patience = { timeout: 120_000 };
const local = { host: "127.0.0.1", port: 0 };

/** A copy, linked up as `npm install` would leave it. */
function install(): App {
  const app = new App();
  const filter = (path: string): boolean => !/[\\/](node_modules|dist)$|\.d\.fo\.ts$/.test(path);
  cpSync(join(checkout, "examples/vite-app"), app.folder, { recursive: true, filter });
  mkdirSync(app.path("node_modules"));
  symlinkSync(checkout, app.path("node_modules/fo2ts"));
  for (const name of [".bin", "vite"]) {
    symlinkSync(join(checkout, "node_modules", name), app.path(`node_modules/${name}`));
  }
  return app;
}

async function open(url: string): Promise<Page> {
  const page = await browser.newPage();
  page.setDefaultTimeout(patience.timeout);
  await page.goto(url);
  return page;
}

const total = (page: Page) => expect.poll(() => page.textContent("#total"), patience);
const shown = (page: Page) => expect.poll(() => page.locator("li").allTextContents(), patience);

// Each of 10,000 runs of 9 free seats has 8 neighbouring pairs, to be taken both ways round.
const distinct = 90_000 * 89_999;
const apart = distinct - 10_000 * 8 * 2;

test("the app builds, type-checks and answers", async () => {
  const app = install();
  const build = spawnSync("npm run build", { cwd: app.folder, shell: true, encoding: "utf8" });
  expect(build.status, build.stdout + build.stderr).toBe(0);
  const server = await preview({ root: app.folder, preview: local, logLevel: "silent" });
  onTestFinished(() => server.close());

  const page = await open(server.resolvedUrls!.local[0]!);
  await total(page).toBe(apart.toLocaleString("en"));
  await shown(page).toEqual(["1 and 3", "1 and 4", "1 and 5", "1 and 6", "1 and 7"]);
  await page.fill("#position", String(apart - 2));
  await shown(page).toEqual(["99999 and 99996", "99999 and 99997"]);
});

test("the dev server follows the query through an error", async () => {
  const app = install();
  const server = await createServer({ root: app.folder, server: local, logLevel: "silent" });
  onTestFinished(() => server.close());
  await server.listen();

  const page = await open(server.resolvedUrls!.local[0]!);
  await total(page).toBe(apart.toLocaleString("en"));

  const query = app.read("src/seats.fo");
  app.write("src/seats.fo", query.replace("!Taken(b)", "!Taken(c)"));
  const overlay = page.locator("vite-error-overlay");
  expect(await overlay.locator(".message-body").textContent()).toMatch(/seats\.fo:6:41: error/);
  expect(await overlay.locator(".file").textContent()).toMatch(/seats\.fo:6:40/);

  app.write("src/seats.fo", query.replace(" & !Next(a, b) & !Next(b, a)", ""));
  await total(page).toBe(distinct.toLocaleString("en"));
  expect(await overlay.count()).toBe(0);
});

test("the dev server follows an import, also from a start with an error", async () => {
  const app = install();
  const query = app.read("src/seats.fo");
  const apartIf = (formula: string) => app.write("src/rules.fo", `def Apart(a, b) := ${formula}`);
  app.write(
    "src/seats.fo",
    query
      .replace("!Next(a, b) & !Next(b, a)", "Apart(a, b)")
      .replace(/^query|^\/\*\*/m, 'import "./rules.fo"\n$&'),
  );
  app.write("src/main.ts", app.read("src/main.ts").replace("./seats.fo", "./seats.fo?v=1"));
  apartIf("!Next(a, c)");
  const server = await createServer({ root: app.folder, server: local, logLevel: "silent" });
  onTestFinished(() => server.close());
  await server.listen();

  const page = await open(server.resolvedUrls!.local[0]!);
  const overlay = page.locator("vite-error-overlay");
  expect(await overlay.locator(".file").textContent()).toMatch(/rules\.fo:1:/);
  apartIf("!Next(a, b) & !Next(b, a)");
  await total(page).toBe(apart.toLocaleString("en"));
  apartIf("a != b");
  await total(page).toBe(distinct.toLocaleString("en"));
});
