/** Faster ways to intersect rows. Each costs the degree up front, so none is for a listing. */
import type { Variable } from "../../decompose/formula.js";
import { capitalize } from "../../decompose/names.js";
import {
  guarded,
  isLoop,
  isTick,
  operandsOf,
  when,
  type Local,
  type Node,
  type Row,
} from "../ir.js";
import { isLayered, isTrie, rowThrough, viewId } from "../views.js";
import { mapChildren } from "../visit.js";
import { everywhere } from "./rewrite.js";

/**
 * A loop over a hub's row that looks each id up in a short row is better off the other way round.
 *
 *   for z in E(y, *): if E(x, z): ...   =>   for z in E(y, *), narrowed by E(x, *): if E(x, z): ...
 */
export const narrowIntersections = everywhere((node) => {
  if (node.kind !== "each" || node.level || node.source.kind !== "row") return node;
  const [condition] = guarded(node.body);
  const other = operandsOf(condition)
    .flatMap((test) => rowThrough(test, node.variable) ?? [])
    .find(({ view }) => !isLayered(view));
  if (other === undefined || !isTrie(node.source.view) || isLayered(node.source.view)) return node;
  return { ...node, source: { kind: "narrowed", row: node.source, other } };
});

/**
 * Marks an outer variable's row where it is probed often enough to repay that: by the loops of a
 * table's first variable, or from two loops further in.
 *
 *   for x: for y: for z: if E(x, z)   =>   for x: nearX = E(x, *); for y: for z: if nearX(z)
 */
export const markRows = everywhere((node) =>
  node.kind === "derived" || node.kind === "weights" || node.kind === "tally"
    ? marked(node, [])
    : node,
);

/** An enclosing loop, and the rows of its variable that inner loops want marked, by view. */
type Enclosing = Readonly<{
  variable: Variable;
  wanted: Map<string, Readonly<{ marks: Local; row: Row; variable: Variable }>>;
}>;

function marked(node: Node, loops: readonly Enclosing[]): Node {
  if (node.kind === "call") return node;
  if (node.kind === "member" && node.row.prefix.length === 1 && !isLayered(node.row.view)) {
    const depths = [node.row.prefix[0], node.variable].map((variable) =>
      loops.findIndex((loop) => loop.variable === variable),
    );
    const [outer, inner] = [Math.min(...depths), Math.max(...depths)];
    if (outer < 0 || (outer > 0 && inner - outer < 2)) return node;
    const [{ wanted, variable: owner }, { variable }] = [loops[outer]!, loops[inner]!];
    const row = rowThrough(node, variable)!;
    const id = viewId(row.view);
    if (!wanted.has(id))
      wanted.set(id, { marks: { name: `near${capitalize(owner.name)}` }, row, variable });
    return { kind: "marked", marks: wanted.get(id)!.marks, variable };
  }
  if (!isLoop(node)) return mapChildren(node, (child) => marked(child, loops));

  const own: Enclosing = { variable: node.variable, wanted: new Map() };
  const loop = mapChildren(node, (child) => marked(child, [...loops, own]));
  if (own.wanted.size === 0) return loop;
  const [condition, rest] = guarded(loop.body);
  const body = [...own.wanted.values()].reduceRight<typeof rest>(
    (body, { marks, row, variable }) => [
      { kind: "mark", purpose: "lookups", marks, variable, rows: [row], ids: [], body },
    ],
    rest,
  );
  return { ...loop, body: when(condition, body) };
}

/** for z in row, narrowed: if nearX(z): total += 1   =>   total += how many of row are in nearX */
export const countMarked = everywhere((node) => {
  if (node.kind !== "each" || node.source.kind !== "narrowed") return node;
  const { variable, source } = node;
  const [test, [step, ...more]] = guarded(node.body);
  if (test.kind !== "marked" || test.variable !== variable || !isTick(step) || more.length > 0)
    return node;
  return { kind: "addMarked", total: step.total, marks: test.marks, variable, source };
});
