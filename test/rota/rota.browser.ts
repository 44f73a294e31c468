/** The built rota in a real Chromium, against plain loops over what its cells show. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser, Page } from "playwright-core";
import { build, preview, type PreviewServer } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { SHIFTS, shiftName, SKILLS, STAFF } from "../../examples/rota/app/ward.js";
import { launchBrowser } from "../support/browser.js";

const outDir = mkdtempSync(join(tmpdir(), "fo2ts-rota-"));
let server: PreviewServer;
let browser: Browser;

beforeAll(async () => {
  const root = fileURLToPath(new URL("../../examples/rota", import.meta.url));
  const config = { root, logLevel: "silent", build: { outDir } } as const;
  await build(config);
  server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(outDir, { recursive: true });
});

/** Every test also checks that neither the page nor React reported an error. */
async function open(width = 1360): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const faults: string[] = [];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(server.resolvedUrls!.local[0]!);
  await page.locator(".tally").waitFor();
  return page;
}

const press = (page: Page, label: string) =>
  page.locator(`[aria-label^="${label}"]`).first().click();

const labels = (page: Page, selector: string): Promise<string[]> =>
  page.locator(selector).evaluateAll((all) => all.map((each) => each.ariaLabel ?? ""));

/** Each team as the label of its button, shift by shift. */
async function plainTeams(page: Page): Promise<string[][]> {
  const facts = new Set(await labels(page, "[aria-pressed=true]"));
  const booked = await page
    .locator("button.booked")
    .evaluateAll((all) =>
      all.map((each) => `${each.closest("tr")!.cells[0]!.textContent}: ${each.ariaLabel}`),
    );
  const works = (person: string, shift: number): boolean =>
    shift in SHIFTS && booked.includes(`${person}: Release the team of ${shiftName(shift)}`);
  return SHIFTS.map((shift) => {
    const name = shiftName(shift);
    if (booked.some((label) => label.endsWith(name))) return [];
    const isFree = (person: string): boolean =>
      facts.has(`${person} offers ${name}`) &&
      !works(person, shift - 1) &&
      !works(person, shift + 1);
    const needs = SKILLS.filter((skill) => facts.has(`${name} needs ${skill}`));
    return Object.values(STAFF)
      .reduce<string[][]>(
        (teams, people) =>
          teams.flatMap((team) => people.filter(isFree).map((one) => [...team, one])),
        [[]],
      )
      .filter((team) =>
        needs.every((skill) => team.some((one) => facts.has(`${one} has ${skill}`))),
      )
      .map((team) => `Book ${team.join(", ")} for ${name}`);
  });
}

/** Checks the count, the count of each shift and the open page. */
async function checked(page: Page): Promise<{ count: number; start: number; first: string }> {
  const byShift = await plainTeams(page);
  const teams = byShift.flat();
  expect(await page.locator(".tally strong").textContent()).toBe(teams.length.toLocaleString("en"));
  const counts = await page.locator(".counts button").allTextContents();
  expect(counts.map((text) => Number(text) || 0)).toEqual(byShift.map(({ length }) => length));
  const start = Number(await page.locator("[type=range]").inputValue());
  expect(await labels(page, ".options li button")).toEqual(teams.slice(start, start + 12));
  return { count: teams.length, start, first: teams[start]! };
}

test("the count and a deep page follow each kind of click", async () => {
  const page = await open();
  const before = await checked(page);
  expect(before.start).toBeGreaterThan(3000);
  const cells = ["Nurse 04 offers Tue night", "Doctor 02 has Cardiac", "Wed late needs Triage"];
  let last = before;
  for (const label of [...cells, ...cells]) {
    await press(page, label);
    const now = await checked(page);
    expect(now.start).toBe(before.start);
    const difference = now.count - last.count;
    expect(await page.locator(".difference").textContent()).toBe(
      `${difference > 0 ? "+" : "−"}${Math.abs(difference)}`,
    );
    last = now;
  }
  expect(last).toEqual(before);
});

test("a booking closes its shift and rests its team, until it is released", async () => {
  const page = await open();
  await press(page, "Thu late:");
  const before = await checked(page);
  expect(before.first).toMatch(/for Thu late$/);
  await press(page, before.first);
  expect(await page.locator("button.booked").count()).toBe(3);
  expect(await page.locator("button.resting").count()).toBeGreaterThan(0);
  expect((await checked(page)).first).not.toMatch(/for Thu late$/);
  await press(page, "Release the team of Thu late");
  expect(await checked(page)).toEqual(before);
});

test("booking from the last page fills the week", async () => {
  const page = await open();
  await page.locator("[type=range]").press("End");
  while ((await page.locator(".empty").count()) === 0) {
    await checked(page);
    await page.locator(".options li button").last().click();
  }
  expect(await page.locator(".tally").textContent()).toContain("for 0 open shifts");
  await press(page, "Release the team of Sat early");
  expect((await checked(page)).count).toBeGreaterThan(0);
});

test("on a phone, only the week scrolls sideways, and the count stays in sight", async () => {
  const page = await open(360);
  await press(page, "Assistant 09 offers Sun night");
  await checked(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await page.locator(".tally").boundingBox())!.y).toBeGreaterThanOrEqual(0);
});
