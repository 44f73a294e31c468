import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = new URL("../../examples/", import.meta.url);

export const examplePath = (name: string, file: string): string =>
  fileURLToPath(new URL(`${name}/${file}`, folder));

/** The folders that hold a query of their own name. */
export const exampleNames = readdirSync(folder).filter((name) =>
  existsSync(examplePath(name, `${name}.fo`)),
);
