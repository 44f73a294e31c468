import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Project } from "../cli/support.js";
import { files } from "./client.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

test("Neovim, set up as the manual says, mends, formats and renames", () => {
  const [, setup] = /```lua\n(.*?)```/s.exec(readFileSync(here("../../docs/editors.md"), "utf8"));
  const command = [process.execPath, here("../../dist/compiler/tools/cli/main.js")];
  const init = setup.replace('"npx", "--no", "fo2ts"', JSON.stringify(command).slice(1, -1));
  const project = new Project({
    ...files,
    "package.json": "{}",
    "init.lua": init,
    "test.lua": readFileSync(here("neovim.lua")),
  });
  const home = project.path(".home");
  const env = { ...process.env, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_STATE_HOME: home };
  const args = ["--headless", "--clean", "-n", "-c", "luafile test.lua"];
  const { error } = spawnSync("nvim", args, { cwd: project.folder, env, timeout: 200_000 });
  expect(error, "this test needs Neovim").toBeUndefined();

  const read = (name) => readFileSync(project.path(name), "utf8");
  expect(JSON.parse(read("seen.json"))).toEqual({
    problem: expect.stringContaining("did you mean `user`?"),
    plan: expect.stringMatching(/prepare +O\(n.*Plan:/s),
    columns: expect.stringContaining("Follows(who: User, whom: User)"),
    definition: expect.stringMatching(/\/schema\.fo$/),
    references: 4,
    completions: expect.arrayContaining(["Follows", "user"]),
  });
  expect(read("fans.fo")).toContain(
    "query fans(user, b) := /*𝑥*/ Likes(user, b) ∧ ¬Likes(b, user)\n",
  );
  for (const name of ["schema.fo", "more/stars.fo"])
    expect(read(name)).toBe(files[name].replace("Follows", "Likes"));
  expect(read("unrelated.fo")).toBe(files["unrelated.fo"]);
});
