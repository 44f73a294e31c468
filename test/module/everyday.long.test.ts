/** Each everyday query, on small data, against SQLite's answers to its SQL. */
import initSqlJs from "sql.js";
import { describe, expect, test } from "vitest";
import { checkSource } from "../../compiler/facade.js";
import { Dataset } from "../../runtime/index.js";
import { assertIndex } from "../support/agree.js";
import { build } from "../support/build.js";
import { compareValues } from "../support/evaluate.js";
import { everydayQueries } from "../support/everyday/index.js";
import { generator } from "../support/generator.js";
import { range } from "../support/range.js";

const { Database } = await initSqlJs();

function answersOf(sql, relations, db) {
  const sqlite = new Database();
  for (const { name, columns } of relations) {
    sqlite.run(`create table ${name} (${columns.map((column) => column.name)})`);
    const insert = sqlite.prepare(`insert into ${name} values (${columns.map(() => "?")})`);
    for (const row of db[name]) insert.run(row);
  }
  const [result] = sqlite.exec(sql);
  sqlite.close();
  return result?.values ?? [];
}

/** Tuples of the head's sorts, drawn from the cells of the data. */
function randomTuples({ head, relations }, db) {
  const random = generator(1);
  const cells = head.map(({ sort }) =>
    relations.flatMap(({ name, columns }) =>
      db[name].flatMap((row) => row.filter((_, at) => columns[at].sort === sort)),
    ),
  );
  return range(3000).map(() => cells.map((values) => values[random(values.length)]));
}

describe.each(everydayQueries)("$name", ({ world, source, sql }) => {
  // At the larger scale, the hubs have rows longer than 64.
  test.each([0.0002, 0.004])("at scale %d", async (scale) => {
    const { query } = checkSource(source);
    const db = world.generate(scale);
    const expected = answersOf(sql, query.relations, db);
    const order = (query.order ?? []).map((variable) => query.head.indexOf(variable));
    expected.sort((a, b) => order.map((at) => compareValues(a[at], b[at])).find(Boolean) ?? 0);
    if (scale > 0.001) expect(expected.length).toBeGreaterThan(10);

    const { prepare, count, schema } = await build(source);
    expect(count(db)).toBe(BigInt(expected.length));
    expect(count(Dataset.from(db, [schema]))).toBe(BigInt(expected.length));
    const universe = [...expected, ...randomTuples(query, db)];
    assertIndex(prepare(db), expected, universe, query.order !== undefined, 50);
  });
});
