/** Pages through all answers, and then through one user's. */
import { readFileSync } from "node:fs";
import { prepare, type Database } from "./unseen.js";

const db = JSON.parse(readFileSync(new URL("data.json", import.meta.url), "utf8")) as Database;
const index = prepare(db);

const pageSize = 4n;
const pages = (index.count() + pageSize - 1n) / pageSize;
const page = 2n;
console.log(`Page ${page} of ${pages}:`);
for (const [user, film] of index.slice((page - 1n) * pageSize, page * pageSize)) {
  console.log(`  user ${user}: ${film}`);
}

const forOne = index.given(2);
console.log(`User 2 has ${forOne.count()} films to discover; the first is ${forOne.at(0)?.[1]}.`);
console.log(`The Kid is at position ${forOne.rank(2, "The Kid")} of that list.`);
