/** METIS graphs: a size line, and then on the i-th line the neighbors of node i. */
import { Lines } from "../lines.js";
import { LoadError, plural } from "../load-error.js";
import type { Job } from "../options.js";
import { readPreamble } from "../preamble.js";
import type { LoadedRelation } from "../values/relation-builder.js";
import { GraphBuilder, numeral, weight } from "./graph-builder.js";

const sizeLine = /^\s*(\d+)\s+(\d+)(?:\s+([01]{1,3})(?:\s+(\d+))?)?\s*$/;

const wordsOf = (line: string): string[] => line.match(/\S+/g) ?? [];

/** Whether these first lines are METIS, and not an edge list whose file has the same extension. */
export function looksLikeMetis(lines: readonly string[]): boolean {
  const [first = "", ...rest] = lines.filter((line) => !/^\s*(?:[%#]|$)/.test(line));
  const [, nodes, edges] = sizeLine.exec(first) ?? [];
  if (nodes === undefined) return false;
  const width = wordsOf(first).length;
  // Only a graph of cycles has as many edges as nodes and the same length on every line.
  const isCycles = nodes === edges && Number(nodes) >= Math.max(3, rest.length);
  return (
    isCycles ||
    rest.some((line) => wordsOf(line).length !== width) ||
    (width > 2 && Number(nodes) === rest.length)
  );
}

export async function readMetis(job: Job, text: AsyncIterable<Buffer>): Promise<LoadedRelation> {
  const { file } = job;
  const preamble = await readPreamble(text, { ...job.options, comments: true });
  const head = { file, line: preamble.line };
  const size = sizeLine.exec(new Lines(preamble.sample).peek());
  if (!size) throw new LoadError(head, "expected the numbers of nodes and edges");
  const [nodes, edges] = [Number(size[1]), Number(size[2])];
  const [hasSize, hasWeights, hasEdgeWeight] = [...(size[3] ?? "").padStart(3, "0")].map(Number);
  // Each line starts with the node's own size and weights, which are in no row.
  const skipped = hasSize! + hasWeights! * Number(size[4] ?? 1);
  const step = 1 + hasEdgeWeight!;

  const graph = new GraphBuilder(job);
  const toNode = graph.addNodes(nodes, head.line);
  let { line } = preamble;
  let node = 0;
  let ends = 0;
  for await (const block of preamble.blocks) {
    for (const lines = new Lines(block.toString()); !lines.done; lines.advance(), line++) {
      const words = wordsOf(lines.peek());
      if (line === head.line || words[0]?.startsWith("%")) continue;
      // A blank line is a node with no neighbors.
      node++;
      if (words.length === 0) continue;
      const place = { file, line };
      if (node > nodes)
        throw new LoadError(place, `the size line gives only ${plural(nodes, "node")}`);
      for (let at = skipped; at < words.length; at += step, ends++) {
        const weights = step > 1 ? [weight(words[at + 1] ?? "", place)] : [];
        graph.addEdge([numeral(`${node}`), toNode(words[at]!, place), ...weights], line);
      }
    }
  }
  if (ends !== 2 * edges) {
    const problem = `the size line gives ${plural(edges, "edge")}, each listed at both ends, but the lines list ${plural(ends, "neighbor")}; for an edge list, pass --input-format csv`;
    throw new LoadError(head, problem);
  }
  return graph.finish();
}
