/** A real Chromium for the `*.browser.ts` tests. playwright-core brings no browser of its own. */
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** The program that `CHROMIUM_PATH` names, or else the first Chromium on `PATH`. */
export function findChromium(): string {
  const { CHROMIUM_PATH: chosen, PATH: folders = "" } = process.env;
  const candidates = chosen
    ? [chosen]
    : NAMES.flatMap((name) => folders.split(delimiter).map((folder) => join(folder, name)));
  const found = candidates.find(isExecutable);
  if (found !== undefined) return found;
  throw new Error(
    chosen
      ? `CHROMIUM_PATH is ${chosen}, which is not a program`
      : "Chromium is not on PATH; install it, or set CHROMIUM_PATH",
  );
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium() });
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
