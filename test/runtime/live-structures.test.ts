import { deepStrictEqual as same, strictEqual as equal } from "node:assert";
import { expect, test } from "vitest";
import { Ids } from "../../runtime/live/ids.js";
import { Runs } from "../../runtime/live/runs.js";
import { SortedIds } from "../../runtime/live/sorted-ids.js";
import { TupleSet } from "../../runtime/live/tuple-set.js";
import { generator } from "../support/generator.js";
import { range } from "../support/range.js";

const listed = (ids) => range(ids.size).map((at) => ids.value(at));

test("a sorted set agrees with an array as it grows to three levels and empties again", () => {
  const n = 9000;
  const random = generator(1);
  // Labels run against the ids.
  const labels = Float64Array.from(range(n), (id) => 3 * (n - id));
  const weights = range(n).map(() => 0);
  const monoid = { zero: 0, of: (id) => weights[id], add: (a, b) => a + b };
  const set = new SortedIds({ labels });
  for (let step = 0; step < 80_000; step++) {
    const id = step < 71_000 ? random(n) : step - 71_000;
    weights[id] = step < 71_000 && random(8) < (step < 40_000 ? 7 : 1) ? 1 + random(9) : 0;
    set.reweigh(id, weights[id] > 0);
    if (step % 1999 !== 0 && step < 79_990) continue;

    const members = range(n)
      .filter((each) => weights[each] > 0)
      .reverse();
    const label = random(3 * n);
    const below = members.filter((each) => labels[each] < label);
    same(listed(set), members);
    equal(set.seek(label), below.length);
    equal(
      set.countWhile((each) => labels[each] < label),
      below.length,
    );
    equal(set.sumBelow(label, monoid), below.map(monoid.of).reduce(monoid.add, 0));
    equal(set.sum(monoid), weights.reduce(monoid.add));
  }
  expect(set.size).toBe(0);
});

test.each([0, 1, 48, 49, 65, 2304, 2305, 5000])("a sorted set is loaded with %i ids", (size) => {
  const set = new SortedIds({ labels: Float64Array.from(range(2 * size + 1), (id) => 1 + id) });
  const evens = range(size).map((at) => 2 * at);
  set.load(Int32Array.from(evens));
  same(listed(set), evens);
  equal(set.seek(1 + size), Math.ceil(size / 2));
  for (const id of evens) set.add(id + 1);
  for (const id of evens) set.delete(id);
  same(
    listed(set),
    evens.map((id) => id + 1),
  );
});

test("runs agree with sets as rows move, turn into trees and back, and empty", () => {
  const random = generator(3);
  const runs = new Runs({ labels: Float64Array.from(range(400), (id) => 400 - id) });
  runs.resize(12);
  const plain = range(12).map(() => new Set());
  for (let step = 0; step < 60_000; step++) {
    const row = random(12);
    const id = random(1 + 35 * row);
    const isWanted = Math.floor(step / 15_000) % 2 === 0 && random(5) > 0;
    equal(runs.has(row, id), plain[row].has(id));
    const change = isWanted ? "add" : "delete";
    if (isWanted !== plain[row].has(id)) runs[change](row, id);
    plain[row][change](id);
    if (step % 97 !== 0) continue;
    const ids = [...plain[row]].sort((a, b) => b - a);
    same(
      range(runs.length(row)).map((at) => runs.value(row, at)),
      ids,
    );
    equal(runs.seek(row, 400 - id), ids.filter((each) => each > id).length);
  }
  plain.forEach((ids, row) => ids.forEach((id) => runs.delete(row, id)));
  expect(runs.bytes).toBeLessThan(500);
});

test("a tuple set agrees with a Map, and gives its memory back", () => {
  const random = generator(2);
  const map = new TupleSet(2, 3);
  const empty = map.bytes;
  const plain = new Map();
  for (let step = 0; step < 60_000; step++) {
    const key = [random(50), random(50)];
    const entry = map.find(key);
    equal(map.cells[3 * entry + 2], plain.get(key.join()));
    if (random(3) > 0) {
      equal(map.add([...key, step]), entry < 0);
      if (entry < 0) plain.set(key.join(), step);
    } else if (plain.delete(key.join())) map.delete(entry);
  }
  expect(map.size).toBe(plain.size);
  while (map.size > 0) map.delete(random(map.size));
  expect(map.bytes).toBe(empty);
});

test.each([
  ["each just above the last", (at) => "a".repeat(at + 1)],
  ["each just below the last", (at) => "a".repeat(at + 1) + "b"],
  ["each between the last two", (at) => "m".repeat(at >> 1) + (at % 2 ? "z" : "b")],
])("labels keep the order of values that come %s, and few change", (_, valueAt) => {
  const ids = new Ids("Name", "string");
  const values = ["", "~", ...range(2000).map(valueAt)];
  let changed = 0;
  for (const value of values) {
    const before = ids.labels.slice();
    ids.add(value);
    changed += before.filter((label, id) => label !== ids.labels[id]).length;
  }
  const labels = values.toSorted().map((value) => ids.label(ids.id(value)));
  expect(
    labels.every((label, at) => Number.isInteger(label) && label > (labels[at - 1] ?? 0)),
  ).toBe(true);
  expect(changed).toBeGreaterThan(2 * values.length);
  expect(changed).toBeLessThan(2 * Math.log2(values.length) * values.length);
});
