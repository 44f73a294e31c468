import { isUnbounded, type Node, type View } from "../ir.js";
import { isLayered, isTrie, viewId } from "../views.js";
import { mapChildren, nodesIn, transform } from "../visit.js";
import type { Rewrite } from "./rewrite.js";

/** A function that only walks or measures the rows of a trie does not have them sorted. */
export const leaveUnsorted: Rewrite = (program) => ({
  ...program,
  code: mapChildren(program.code, (unit) => {
    const searched = new Set(nodesIn(unit).flatMap(searchedBy).map(viewId));
    return transform(unit, (node) =>
      node.kind === "index" && isTrie(node) && !isLayered(node) && !searched.has(viewId(node))
        ? { ...node, isSorted: false }
        : node,
    );
  }),
});

function searchedBy(node: Node): readonly View[] {
  switch (node.kind) {
    case "row":
      return isUnbounded(node.range) ? [] : [node.view];
    case "member":
    case "slot":
      return node.row ? [node.row.view] : [];
    // A listing gives its ids in ascending order.
    case "listing":
    case "survivors":
    case "skips":
      return nodesIn(node).filter((inner) => inner.kind === "index");
    default:
      return [];
  }
}
