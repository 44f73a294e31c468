import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "./client.js";

async function start(client) {
  const child = client.project.start("lsp --stdio");
  onTestFinished(() => void child.kill());
  await client.connect(child.stdout, child.stdin);
  return child;
}

/** Seven variables that are all apart take the planner seconds. */
const variables = [..."abcdefg"];
const slow = variables
  .flatMap((x, i) => variables.slice(i + 1).map((y) => `!E(${x}, ${y})`))
  .join(" & ");

test("requests are answered while a plan is made, and the next text gets its own", async () => {
  const client = new Client({ "q.fo": slow });
  await start(client);
  await client.open("q.fo", "A(x) & B(x)");
  expect((await client.ask("hover", "q.fo", "&")).contents.value).toContain("Plan:");

  await client.type("q.fo", slow);
  let isPlanned = false;
  const planning = client.ask("hover", "q.fo", "&").then(() => (isPlanned = true));
  // The pause before planning is over by then.
  await new Promise((done) => setTimeout(done, 300));
  expect((await client.ask("hover", "q.fo", "a")).contents.value).toContain("a: Element");
  await client.type("q.fo", "query q() := A(x)");
  await client.sees("q.fo", "unbound-variable");
  expect(isPlanned).toBe(false);

  await planning;
  await client.type("q.fo", "exists z. x < z & z < y & !E(x, z) & !E(z, y)");
  await client.sees("q.fo", "no-guarantee");
});

test("the process ends with the protocol", async () => {
  const client = new Client();
  const child = await start(client);
  await client.open("fans.fo");
  await client.ask("hover", "fans.fo", "query");
  await client.connection.sendRequest("shutdown");
  await client.connection.sendNotification("exit");
  expect(await once(child, "exit")).toEqual([0, null]);
});
