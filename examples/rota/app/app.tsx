import { useState, useSyncExternalStore } from "react";
import source from "../rota.fo?raw";
import { Options, PAGE } from "./options.js";
import type { Planner } from "./planner.js";
import { Tally } from "./tally.js";
import { Week } from "./week.js";

export function App({ planner }: Readonly<{ planner: Planner }>) {
  const { teams } = planner;
  useSyncExternalStore(teams.subscribe, () => teams.version);

  const count = Number(teams.count());
  const [wanted, setWanted] = useState(() => Math.floor(count / 2 / PAGE) * PAGE);
  const [pointedAt, setPointedAt] = useState<number>();
  // The teams at the wanted place may have gone, and may come back.
  const start = wanted < count ? wanted : Math.max(0, count - PAGE);
  const page = [...teams.slice(start, start + PAGE)];

  return (
    <>
      <header>
        <h1>Ward rota</h1>
        <p>
          Each shift takes a doctor, a nurse and an assistant who have, between them, every skill
          that it needs. Nobody works two shifts in a row. Click any cell.
        </p>
      </header>
      <main>
        <aside>
          <Tally count={count} planner={planner} />
          <Options
            page={page}
            start={start}
            count={count}
            onMove={setWanted}
            onPoint={setPointedAt}
            onBook={(team) => planner.book(team)}
          />
        </aside>
        <Week
          planner={planner}
          listed={new Set(page.map(([shift]) => shift))}
          pointed={pointedAt === undefined ? undefined : page[pointedAt]}
          onMove={setWanted}
        />
        <details className="card">
          <summary>The rules are one fo2ts query</summary>
          <pre>{source}</pre>
        </details>
      </main>
    </>
  );
}
