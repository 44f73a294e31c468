import type { Frame, Trace } from "../worker/frame.js";

/** What happened in a frame, in a sentence or two. */
export function narrate(frame: Frame, { elements, variables }: Trace): string {
  const { kind, caseIndex = 0, variable, bindings, probed, jumped } = frame;
  const valueOf = (name: string | undefined): string =>
    elements[bindings.find((binding) => binding.variable === name)!.element]!.label;
  const killed = (count: number): string =>
    `${count} killed ${count === 1 ? "candidate" : "candidates"}`;
  const moves = [
    ...(probed > 0 ? [`steps past ${killed(probed)}`] : []),
    ...(jumped > 0 ? [`jumps over ${jumped} more by its skip table`] : []),
  ];
  const way = moves.length > 0 ? `${moves.join(", ")}${moves.length > 1 ? "," : ""} and ` : "";
  switch (kind) {
    case "bind":
      return `${variable} ${way}takes ${valueOf(variable)}.`;
    case "reject":
      return `${variable} ${way}tries ${valueOf(variable)}, which leads to no answer.`;
    case "exhausted":
      return `${variable} ${way}reaches the end of its row.`;
    case "offer":
      return `In case ${caseIndex + 1}, ${variable} ${way}takes ${valueOf(variable)}. It offers (${variables.map(valueOf).join(", ")}) to the merge.`;
    case "answer": {
      const move = variable === undefined ? "" : `${variable} ${way}takes ${valueOf(variable)}. `;
      return `${move}Answer: (${variables.map(valueOf).join(", ")}).`;
    }
  }
}
