import type { QueryModule } from "../../compiler/tools/instantiate.js";

/** All that a module says of a database, as plain data. */
export function observe(module: QueryModule, db: object) {
  const index = module.prepare(db);
  const answers = [...index];
  const visited: unknown[][] = [];
  index.forEach((...answer) => void visited.push(answer));
  return {
    answers,
    visited,
    counts: [module.count(db), index.count()],
    tests: answers.map((answer) => index.test(...answer)),
    at: answers.map((_, at) => index.at(at)),
    ranks: answers.map((answer) => index.rank(...answer)),
    tail: [...index.slice(1)],
  };
}

/** What `observe` gives for a sound module that lists these answers. */
export function consistentWith(answers: readonly unknown[][]) {
  return {
    answers,
    visited: answers,
    counts: [BigInt(answers.length), BigInt(answers.length)],
    tests: answers.map(() => true),
    at: answers,
    ranks: answers.map((_, at) => BigInt(at)),
    tail: answers.slice(1),
  };
}
