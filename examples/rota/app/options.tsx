import type { Answer } from "../rota.js";
import { shiftName } from "./ward.js";

export const PAGE = 12;

type Props = Readonly<{
  page: readonly Answer[];
  start: number;
  count: number;
  onMove(start: number): void;
  /** With a place on the page. */
  onPoint(at: number | undefined): void;
  onBook(team: Answer): void;
}>;

export function Options({ page, start, count, onMove, onPoint, onBook }: Props) {
  if (count === 0) {
    return (
      <section className="card options">
        <p className="empty">No team is left. Release a booking, or add an offer or a skill.</p>
      </section>
    );
  }
  const last = Math.max(0, count - PAGE);
  const go = (to: number): void => onMove(Math.max(0, Math.min(last, to)));
  return (
    <section className="card options">
      <h2>
        Teams {(start + 1).toLocaleString("en")} to {(start + page.length).toLocaleString("en")}
      </h2>
      <div className="pager">
        <button aria-label="Previous page" disabled={start === 0} onClick={() => go(start - PAGE)}>
          ‹
        </button>
        <input
          type="range"
          aria-label="Position"
          max={last}
          value={start}
          onChange={({ currentTarget }) => go(currentTarget.valueAsNumber)}
        />
        <button aria-label="Next page" disabled={start >= last} onClick={() => go(start + PAGE)}>
          ›
        </button>
      </div>
      <ol onPointerLeave={() => onPoint(undefined)} onBlur={() => onPoint(undefined)}>
        {page.map((team, at) => {
          const [shift, ...people] = team;
          return (
            <li key={at} onPointerEnter={() => onPoint(at)} onFocus={() => onPoint(at)}>
              <b>{shiftName(shift)}</b>
              {people.map((person) => (
                <span key={person}>{person}</span>
              ))}
              <button
                aria-label={`Book ${people.join(", ")} for ${shiftName(shift)}`}
                onClick={() => onBook(team)}
              >
                Book
              </button>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
