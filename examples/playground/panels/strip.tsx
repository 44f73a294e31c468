import type { Cell, Element, Strip } from "../worker/frame.js";

const MEANINGS: Readonly<Record<Cell["state"], string>> = {
  current: "taken",
  alive: "alive",
  killed: "killed",
  probed: "just stepped past",
  jumped: "just jumped over, unseen",
};

/** A loop's row of candidates, in the order in which it walks them. */
export function CandidateStrip({
  strip: { cells, before, after },
  elements,
}: Readonly<{ strip: Strip; elements: readonly Element[] }>) {
  const more = (count: number) =>
    count > 0 && <li class="more">{count.toLocaleString("en")} more</li>;
  const shown = Object.entries(MEANINGS).filter(([state]) =>
    cells.some((cell) => cell.state === state),
  );
  return (
    <div class="strip">
      <ol class={cells.length > 24 ? "dense" : ""} aria-label="Candidates">
        {more(before)}
        {cells.map(({ element, state }) => (
          <li class={`cell ${state}`} title={MEANINGS[state]}>
            {elements[element]!.label}
          </li>
        ))}
        {more(after)}
      </ol>
      <ul class="legend">
        {shown.map(([state, meaning]) => (
          <li>
            <i class={`cell ${state}`} /> {meaning}
          </li>
        ))}
      </ul>
    </div>
  );
}
