import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../cli/support.js";
import { longTest } from "../support/share.js";
import { pairs, printed } from "./support.js";

test("a packed file gives the very output of the files that it came from", async () => {
  const project = pairs(12);
  expect(await printed(project, "pack @q.fo --data @db.json -o @out/data.fodb")).toBe("");
  expect(readdirSync(project.path("out"))).toEqual(["data.fodb"]);
  const plain = await printed(project, "run @q.fo --data @db.json");
  expect(await printed(project, "run @q.fo --data @out/data.fodb")).toBe(plain);
});

const library = {
  "unread.fo": "!Read(x) order by x",
  "liked.fo": 'Liked(x, y) & y != "none"',
  "later.fo": 'Read(x) | x = "new" order by x',
  "other.fo": "Other(x)",
  "data/Read.csv": "x\nb\n007\na\n",
  "data/Liked.csv": "x,y\nzed,b\nyan,c\n",
  "more.csv": "x\nc\n",
};

longTest(
  "a file packed for several queries gives each its own domain, and serves later ones",
  async () => {
    const project = new Project(library);
    await printed(project, "pack @unread.fo @liked.fo --data @data --header -o @saved");
    const run = (line: string) => printed(project, `run ${line} --data @saved`);
    expect(await run("@unread.fo")).toBe("x\n");
    expect(await run("@unread.fo --domain @more.csv --header")).toBe("x\nc\n");
    expect(await run("@liked.fo --count")).toBe("2\n");
    expect(await run("@later.fo")).toBe("x\n007\na\nb\nnew\n");
    expect(await run("@later.fo --test 007")).toBe("true\n");
    expect(await run("@later.fo --test zed")).toBe("false\n");
    expect(await printed(project, "explain @liked.fo --data @saved")).toContain("Liked");
    expect(await project.run("run @other.fo --data @saved")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/the dataset has no relation Other.* fo2ts pack/),
    });
  },
);

longTest("--rel wins over a packed file, and packing again keeps only what is used", async () => {
  const project = new Project({ ...library, "both.fo": "Read(x) & Liked(y, x)" });
  await printed(project, "pack @both.fo --data @data --header -o @a.fodb");
  const line = "run @both.fo --data @a.fodb --rel Read=@more.csv --header";
  expect(await printed(project, line)).toBe("x,y\nc,yan\n");
  await printed(project, "pack @later.fo --data @a.fodb -o @b.fodb");
  expect(readFileSync(project.path("a.fodb")).includes("zed")).toBe(true);
  expect(readFileSync(project.path("b.fodb")).includes("zed")).toBe(false);
});

test.each([
  ["pack @schema.fo --data @db.json", 2, /required option '-o/],
  ["pack @schema.fo --data @db.json -o @db.json", 2, /the output @db.json is the input/],
  ["pack @schema.fo @unary.fo --data @db.json -o @data.fodb", 1, /schemas disagree about E/],
  ["pack @keyed.fo --data @twice.json -o @data.fodb", 1, /two different rows have the same key/],
  ["run @q.fo --data @cut.fodb", 1, /^error: @cut.fodb: The dataset is damaged: it has 60 bytes/],
  ["run @q.fo --data @text.fodb", 1, /^error: @text.fodb: This is not a dataset/],
  ["run @unary.fo --rel E=@data.fodb", 1, /data.fodb: is a saved dataset; pass the file/],
])("%s fails, and leaves the old file", async (line, status, message) => {
  const project = pairs(3, {
    "unary.fo": "E(x)",
    "keyed.fo": "relation K(key a, b)",
    "twice.json": '{"K": [[1, 2], [1, 3]]}',
    "text.fodb": "a,b\n",
  });
  await printed(project, "pack @schema.fo --data @db.json -o @data.fodb");
  const bytes = readFileSync(project.path("data.fodb"));
  writeFileSync(project.path("cut.fodb"), bytes.subarray(0, 60));
  expect(await project.run(line)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(project.path("data.fodb")).equals(bytes)).toBe(true);
});
