/** A step of the build: makes Chevrotain one file, which takes 0.3 s off every start of the compiler. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const output = "dist/compiler/syntax/chevrotain";

const { metafile } = buildSync({
  absWorkingDir: root,
  entryPoints: ["compiler/syntax/chevrotain.ts"],
  outfile: `${output}.js`,
  bundle: true,
  format: "esm",
  metafile: true,
  banner: { js: "// Bundled packages; their licences are in chevrotain.LICENSE.txt." },
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
);
const licences = [...new Set(packages)].sort().map((folder) => {
  const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence file to pass on`);
  const name = folder.split("node_modules/").at(-1);
  return `---- ${name}\n\n${readFileSync(join(root, folder, file), "utf8")}`;
});
writeFileSync(join(root, `${output}.LICENSE.txt`), licences.join("\n"));
