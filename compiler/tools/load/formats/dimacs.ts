/** DIMACS graphs: `c` starts a comment, `p` gives the size, and `e` or `a` starts an edge. */
import { LoadError, plural, quote, type Place } from "../load-error.js";
import type { Job } from "../options.js";
import { readPreamble } from "../preamble.js";
import type { Cell } from "../values/cells.js";
import type { LoadedRelation } from "../values/relation-builder.js";
import { GraphBuilder, weight } from "./graph-builder.js";
import { readWords } from "./words.js";

const problemLine = /^\s*p\s+(?!cnf\b)[a-z]+\s+(\d+)\s+(\d+)\s*$/i;

/** With `isNamed`, the file's extension is one of DIMACS's, so comments alone are evidence. */
export function looksLikeDimacs(lines: readonly string[], isNamed: boolean): boolean {
  const first = lines.find((line) => !/^\s*(?:c\b|$)/.test(line));
  return first === undefined ? isNamed && lines.some(Boolean) : problemLine.test(first);
}

export async function readDimacs(job: Job, text: AsyncIterable<Buffer>): Promise<LoadedRelation> {
  const { file } = job;
  const graph = new GraphBuilder(job);
  let size:
    | Readonly<{ line: number; edges: number; toNode: (word: string, place: Place) => Cell }>
    | undefined;
  let edges = 0;
  await readWords(file, await readPreamble(text, job.options), (words, line) => {
    const [kind = ""] = words;
    const place = { file, line };
    // An `n` line gives a node's weight, or its role in a flow.
    if (kind.startsWith("c") || (size && kind === "n")) return;
    if (!size) {
      const [, nodes, count] = problemLine.exec(words.join(" ")) ?? [];
      if (!nodes) throw new LoadError(place, 'expected a line such as "p edge 10 20"');
      size = { line, edges: Number(count), toNode: graph.addNodes(Number(nodes), line) };
      return;
    }
    // The PACE challenges leave out the letter.
    const isLettered = kind === "e" || kind === "a";
    const [from, to, ...weights] = isLettered ? words.slice(1) : words;
    if (!to || !(isLettered || /^\d/.test(kind))) {
      throw new LoadError(place, `${quote(words.join(" "))} is not an edge`);
    }
    const ends = [size.toNode(from!, place), size.toNode(to, place)];
    graph.addEdge([...ends, ...weights.map((word) => weight(word, place))], line);
    edges++;
  });
  if (!size) throw new LoadError({ file }, 'has no line such as "p edge 10 20"');
  // Published files count an edge once and list it both ways, and the reverse.
  if (![edges, 2 * edges, edges / 2].includes(size.edges)) {
    job.warn(
      `${file}:${size.line}: gives ${plural(size.edges, "edge")}, but the file has ${edges}`,
    );
  }
  return graph.finish();
}
