/** An app of ES modules: it compiles a query in every form, type-checks it and runs it. */
import { ok, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { compile } from "../../compiler/index.js";
import { answers, App, db, query, run, tool } from "./app.js";

const files = {
  "package.json": '{ "private": true, "type": "module" }',
  "q.fo": query,
  "crlf/q.fo": query.replaceAll("\n", "\r\n"),
  "main.ts": `
    import { compile } from "fo2ts";
    import { DataError } from "fo2ts/runtime";
    import * as plain from "./plain.js";
    import * as inlined from "./inlined.js";
    import * as script from "./script.js";
    import * as copied from "./copied.js";
    const db = ${db} as const;
    const modules = [plain, inlined, script, copied];
    const answers: [number, number][][] = modules.map((q) => [...q.prepare(db)]);
    const { warnings } = await compile("A(x)");
    console.log(JSON.stringify([answers, warnings, new DataError("").name]));`,
  "exports.js": `
    for (const bundler of ["vite", "esbuild", "rollup", "webpack"]) {
      (await import("fo2ts/" + bundler)).default();
    }
    await import("fo2ts/load");
    const grammar = await import("fo2ts/fo.tmLanguage.json", { with: { type: "json" } });
    console.log(grammar.default.scopeName);`,
  "data/Follows.csv": "who,whom\n3,1\n1,2\n2,1\n2,3\n",
};

export async function checkEsModuleApp(folder: string, specifier: string): Promise<void> {
  const app = new App(folder, files);
  app.install(specifier);
  app.exec("fo2ts q.fo -o plain.ts");
  app.exec("fo2ts q.fo -o inlined.ts --inline-runtime");
  app.exec("fo2ts q.fo -o script.js");
  app.exec("fo2ts q.fo -o copied.ts --runtime runtime.ts");
  run(
    app.path("crlf"),
    app.path("node_modules/.bin/fo2ts"),
    "q.fo",
    "-o",
    "../plain.ts",
    "--check",
  );
  const { code } = await compile(query, { fileName: "q.fo", inlineRuntime: true });
  ok(readFileSync(app.path("inlined.ts"), "utf8") === code, "the checkout emits other bytes");

  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "--outDir", "."];
  run(folder, tool("tsc"), ...flags, "main.ts");
  strictEqual(app.exec("node main.js"), `[[${Array(4).fill(answers).join()}],[],"DataError"]\n`);
  strictEqual(app.exec("node exports.js"), "source.fo\n");
  strictEqual(app.exec("fo2ts run q.fo --data data"), "a,b\n2,3\n3,1\n");
}
