import type { Color } from "./color.js";
import type { Dictionary } from "./dictionary.js";
import { IntList } from "./int-list.js";
import { Refinement } from "./refinement.js";
import { Relation } from "./relation.js";
import type { Store } from "./store.js";
import type { Trie } from "./trie.js";

/**
 * Pairs each element with the first one that is in just the same colors and rows of tries. A formula
 * that sees them only through those cannot tell them apart. An element that is in none is left out.
 */
export function twins(
  store: Store,
  name: string,
  sort: Dictionary,
  tables: readonly (Color | Trie)[],
): Relation {
  store.budget.report(`building ${name}`);
  const refinement = new Refinement(sort.span);
  for (const table of tables) {
    if ("starts" in table) refinement.splitByRows(table);
    else refinement.split(table.values, 0, table.size);
  }
  const { classes, sizes } = refinement;
  const firstOf = new Int32Array(sizes.length).fill(-1);
  const [elements, firsts] = [new IntList(), new IntList()];
  for (let id = 0; id < classes.length; id++) {
    const own = classes[id]!;
    if (own === 0) continue;
    if (firstOf[own]! < 0) firstOf[own] = id;
    elements.push(id);
    firsts.push(firstOf[own]!);
  }
  const layout = { sorts: [sort, sort], epsilon: store.epsilon };
  return store.list(
    name,
    new Relation([elements.finish(), firsts.finish()], elements.length, layout),
  );
}
