/** Adjacency lists: each line has a node, and then the nodes that its edges lead to. */
import { RecordReader } from "../delimited/records.js";
import type { Job } from "../options.js";
import { noteEmptyFile, readPreamble } from "../preamble.js";
import type { LoadedRelation } from "../values/relation-builder.js";
import { GraphBuilder } from "./graph-builder.js";

export async function readAdjacency(
  job: Job,
  text: AsyncIterable<Buffer>,
): Promise<LoadedRelation> {
  const { file, options } = job;
  const preamble = await readPreamble(text, options);
  const graph = new GraphBuilder(job);
  const hasComments = options.comments !== false;
  let isHeader = options.header === true;
  const dialect = { separator: options.separator ?? " ", quotes: options.quotes ?? true };
  // Lists are also written `1: 2, 3` and `1,2,3`. Unless told otherwise, such marks count as spaces.
  const plain = (text: string): string =>
    options.separator === undefined
      ? text.replace(/"[^"\r\n]*"|[,;]|:(?=\s|$)/g, (part) => (part.length > 1 ? part : " "))
      : text;
  const reader = new RecordReader({ file, line: preamble.line }, dialect, (cells, line) => {
    const words = cells.filter((cell) => cell !== null);
    const comment = hasComments ? words.findIndex((word) => /^[#%]+(?:\s|$)|^#/.test(word)) : -1;
    const [node, ...neighbors] = comment < 0 ? words : words.slice(0, comment);
    if (isHeader || node === undefined) return void (isHeader = false);
    graph.addNode(node, line);
    for (const neighbor of neighbors) {
      graph.addNode(neighbor, line);
      graph.addEdge([node, neighbor], line);
    }
  });
  for await (const block of preamble.blocks) reader.write(plain(block.toString()));
  reader.end();
  if (preamble.sample === "") noteEmptyFile(job);
  return graph.finish();
}
