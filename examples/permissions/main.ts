/** Checks one access, lists one user's documents, and refuses a document with two owners. */
import { readFileSync } from "node:fs";
import { DataError } from "fo2ts/runtime";
import { prepare, type Database } from "./permissions.js";

const db = JSON.parse(readFileSync(new URL("data.json", import.meta.url), "utf8")) as Database;
const canRead = prepare(db);

console.log(`May u3 read the roadmap? ${canRead.test("u3", "roadmap") ? "Yes" : "No"}.`);

const own = canRead.given("u3");
const titles = Array.from(own.slice(0, 20), ([, doc]) => doc);
console.log(`u3 can read ${own.count()} documents: ${titles.join(", ")}.`);

try {
  prepare({
    ...db,
    Document: [
      { doc: "budget", owner: "u1" },
      { doc: "budget", owner: "u2" },
    ],
  });
} catch (error) {
  if (!(error instanceof DataError)) throw error;
  console.log(error.message);
}
