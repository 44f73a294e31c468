/** A CommonJS app, as `npm init` makes it, with TypeScript 5 and Jest. */
import { strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { answers, App, db, query, run, tool } from "./app.js";

/** Loads the runtime both ways, and prints the exports that differ and who throws another class. */
const mixed = `
  import * as imported from "fo2ts/runtime";
  import required from "./required.cjs";
  import * as esm from "./esm.mjs";
  import { prepare } from "./cjs.cjs";
  const names = [...Object.keys(imported), ...Object.keys(required)];
  export const twice = names.filter((name) => imported[name] !== required[name]);
  export const caught = [esm.prepare, prepare].map((prepare) => {
    try { prepare({}); } catch (error) { return error instanceof imported.DataError; }
  });`;

const files = {
  "q.fo": query,
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "es2022", module: "commonjs", esModuleInterop: true },
  }),
  "main.ts": `
    import { DataError, type Stats } from "fo2ts/runtime";
    import * as plain from "./plain";
    import * as script from "./script";
    import * as cjs from "./cjs.cjs";
    import * as copied from "./gen/q";
    const db = ${db} as const;
    const modules = [plain, script, cjs, copied];
    export const answers: [number, number][][] = modules.map((q) => [...q.prepare(db)]);
    export const stats: Stats = plain.prepare(db).stats;
    export let isCaught = false;
    try {
      // @ts-expect-error a row is too short
      cjs.prepare({ Follows: [[1]] });
    } catch (error) {
      isCaught = error instanceof DataError;
    }`,
  "main.test.ts": `
    import { expect, test } from "@jest/globals";
    import { answers, isCaught } from "./main";
    test("answers", () => expect([answers, isCaught]).toEqual([Array(4).fill(${answers}), true]));`,
  "required.cjs": 'module.exports = require("fo2ts/runtime");',
  "mixed.mjs": mixed,
  "print.mjs": 'import { twice, caught } from "./mixed.mjs"; console.log(twice, caught);',
  "mixed.test.mjs": `
    import { twice, caught } from "./mixed.mjs";
    test("one runtime", () => expect([twice, caught]).toEqual([[], [true, true]]));`,
  "race.cjs": `
    const imported = import("fo2ts/runtime");
    setTimeout(async () => console.log(require("fo2ts/runtime").DataError === (await imported).DataError));`,
  // `Store` has private members, so two declarations of it would be two types.
  "store.cts": 'import type { Store } from "fo2ts/runtime"; export declare const store: Store;',
  "store.mts": `import type { Store } from "fo2ts/runtime"; import { store } from "./store.cjs";
    export const same: Store = store;`,
};

export function checkCommonJsApp(folder: string, tarball: string): void {
  const app = new App(folder, files);
  run(folder, "npm", "init", "-y");
  // npm writes this itself from version 11 on.
  run(folder, "npm", "pkg", "set", "type=commonjs");
  app.install("--save-dev", tarball, "typescript@5", "jest@30", "ts-jest@29");
  for (const output of ["plain.ts", "script.js", "cjs.cjs", "esm.mjs"]) {
    app.exec(`fo2ts q.fo -o ${output}`);
  }
  app.exec("fo2ts q.fo --out-dir gen --runtime gen/runtime.ts");
  app.exec("fo2ts q.fo --out-dir alone --js --runtime alone/runtime.js");

  const node = (code: string): string => run(folder, process.execPath, "-p", code).trim();
  const listed = (path: string): string =>
    node(`JSON.stringify([...require("${path}").prepare(${db})])`);
  strictEqual(listed("./script.js"), answers);
  app.exec("jest --preset ts-jest --testRegex main.test.ts");

  const tsc = "tsc --strict --target es2022 --types node --outDir . --module";
  for (const module of ["commonjs", "node16"]) {
    app.exec(`${tsc} ${module} main.ts`);
    const result = node(
      'JSON.stringify([require("./main.js").answers, require("./main.js").isCaught])',
    );
    strictEqual(result, `[[${Array(4).fill(answers).join()}],true]`);
  }
  app.exec(`${tsc} node16 --noEmit store.mts`);

  const single = "[] [ true, true ]\n";
  strictEqual(app.exec("node print.mjs"), single);
  strictEqual(app.exec("node --no-experimental-require-module print.mjs"), single);
  strictEqual(app.exec("node race.cjs"), "true\n");
  app.exec(
    "node --experimental-vm-modules node_modules/jest/bin/jest.js --testRegex mixed.test.mjs",
  );
  run(folder, tool("vitest"), "run", "--globals", "mixed.test.mjs");
  for (const platform of ["browser", "node"]) {
    run(
      folder,
      tool("esbuild"),
      "print.mjs",
      "--bundle",
      `--platform=${platform}`,
      "--outfile=bundle.js",
    );
    strictEqual(app.exec("node bundle.js"), single);
  }

  app.install("--omit=dev");
  strictEqual(existsSync(app.path("node_modules/fo2ts")), false, "fo2ts is still installed");
  strictEqual(listed("./alone/q.js"), answers);
  strictEqual(listed("./gen/q.js"), answers);
}
