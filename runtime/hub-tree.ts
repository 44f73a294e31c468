/** Finds the keys that reach the same long rows, so that the union of those rows is taken once. */
import { IntList } from "./int-list.js";
import { SHORT } from "./radix.js";
import { Refinement } from "./refinement.js";
import { group } from "./rows.js";
import { Trie } from "./trie.js";

/** One way for a key to get ids: through a row of `rows` for each of its witnesses. */
export type Source = Readonly<{
  /** Undefined if the key is its own witness. */
  witnesses: Trie | undefined;
  rows: Trie;
  /** The row of each witness, unless that is its id. */
  numbers: Int32Array | undefined;
}>;

/** A row that is longer than SHORT, and the position of its source. */
export type Hub = Readonly<{ source: number; row: number; length: number }>;

/** Some keys' next layer: what these hubs add to the layers above. */
export type Branch = Readonly<{
  hubs: readonly Hub[];
  /** Undefined for all keys. */
  keys: IntList | undefined;
  branches: Branch[];
}>;

/** A row has at most this many shared layers, and then one of its own. */
const MOST_SHARED = 3;

/**
 * A key's hubs, longest first, are its path in a trie. A layer ends where paths part, and what only
 * one key has is left to that key. Each key is at the last branch that it shares.
 */
export function hubTree(sources: readonly Source[], keyCount: number): Branch {
  const hubs = hubsOf(sources);
  if (hubs.length === 0) return { hubs, keys: undefined, branches: [] };
  const users = usersOf(hubs, sources, keyCount);
  const paths = new Refinement(keyCount);
  paths.splitByRows(users);
  const { classes, parents, rows, sizes } = paths;

  const largestChild = new Int32Array(sizes.length);
  for (let node = 1; node < sizes.length; node++) {
    const parent = parents.items[node]!;
    largestChild[parent] = Math.max(largestChild[parent]!, sizes.items[node]!);
  }
  const root: Branch & { keys: IntList } = { hubs: [], keys: new IntList(), branches: [] };
  const top = { node: 0, depth: 0, branch: root };
  const ends = [top];
  for (let node = 1; node < sizes.length; node++) {
    const above = ends[parents.items[node]!]!;
    const size = sizes.items[node]!;
    if (size === 1 || size === largestChild[node] || above.depth === MOST_SHARED) {
      ends.push(above);
      continue;
    }
    const own: Hub[] = [];
    for (let at = node; at !== above.node; at = parents.items[at]!)
      own.push(hubs[rows.items[at]!]!);
    const branch = { hubs: own, keys: new IntList(), branches: [] };
    above.branch.branches.push(branch);
    ends.push({ node, depth: above.depth + 1, branch });
  }
  for (let key = 0; key < keyCount; key++) ends[classes[key]!]!.branch.keys.push(key);
  return root;
}

/** Longest first. */
function hubsOf(sources: readonly Source[]): Hub[] {
  const hubs: Hub[] = [];
  sources.forEach(({ witnesses, rows }, source) => {
    if (witnesses === undefined || rows.longest <= SHORT) return;
    for (let row = 0; row < rows.rows; row++) {
      if (rows.length(row) > SHORT) hubs.push({ source, row, length: rows.length(row) });
    }
  });
  return hubs.sort((a, b) => b.length - a.length);
}

/** For each hub, the keys that reach it. */
function usersOf(hubs: readonly Hub[], sources: readonly Source[], keyCount: number): Trie {
  const [reached, keys] = [new IntList(), new IntList()];
  sources.forEach(({ witnesses, rows, numbers }, at) => {
    if (witnesses === undefined || rows.longest <= SHORT) return;
    const hubAt = new Int32Array(rows.rows).fill(-1);
    hubs.forEach(({ source, row }, hub) => source === at && (hubAt[row] = hub));
    for (let key = 0; key < keyCount; key++) {
      for (let i = witnesses.start(key), end = witnesses.end(key); i < end; i++) {
        const witness = witnesses.value(i);
        const hub = hubAt[numbers ? numbers[witness]! : witness]!;
        if (hub < 0) continue;
        reached.push(hub);
        keys.push(key);
      }
    }
  });
  return new Trie(group(reached.finish(), keys.finish(), hubs.length, keyCount), keyCount);
}
