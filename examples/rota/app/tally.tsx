import type { Change, Planner } from "./planner.js";
import { SHIFTS } from "./ward.js";

export function Tally({ count, planner }: Readonly<{ count: number; planner: Planner }>) {
  const open = SHIFTS.filter((shift) => planner.teamOf(shift).length === 0).length;
  const { last } = planner;
  return (
    <section className="card tally" role="status">
      <p>
        <strong>{count.toLocaleString("en")}</strong>
        {last && <Difference {...last} />}
      </p>
      <p>
        possible {count === 1 ? "team" : "teams"} for {open} open {open === 1 ? "shift" : "shifts"}
      </p>
      <p className="call">
        {last ? <code>{last.call}</code> : "No changes yet"}
        {last && <span>{durationOf(last)}</span>}
      </p>
    </section>
  );
}

function Difference({ difference }: Change) {
  if (difference === 0n) return <span className="difference">no change</span>;
  const [tone, sign, size] = difference > 0n ? ["up", "+", difference] : ["down", "−", -difference];
  return <span className={`difference ${tone}`}>{sign + size.toLocaleString("en")}</span>;
}

/** A browser's clock is no finer than this. */
const durationOf = ({ milliseconds }: Change): string =>
  milliseconds < 0.05 ? "< 0.1 ms" : `${milliseconds.toFixed(1)} ms`;
