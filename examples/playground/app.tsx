import { useEffect, useMemo, useState } from "preact/hooks";
import { useSettled } from "./engine/hooks.js";
import { gallery } from "./gallery.js";
import { DataPanel } from "./panels/data.js";
import { Header } from "./panels/header.js";
import { QueryPanel } from "./panels/query.js";
import { Results } from "./panels/results.js";
import { decodeState, type State } from "./state.js";
import type { Input } from "./worker/session.js";

const FIRST: State = {
  source: gallery[0]!.source,
  data: gallery[0]!.data,
  tab: "steps",
  degree: 1600,
};

const linkedState = (): State | undefined =>
  location.hash.length > 1 ? decodeState(location.hash.slice(1)) : FIRST;

const isSame = (a: Input, b: Input): boolean => a.source === b.source && a.data === b.data;

export function App() {
  const [state, setState] = useState(() => linkedState() ?? FIRST);
  const [isLinkBroken, setIsLinkBroken] = useState(() => linkedState() === undefined);
  const update = (changes: Partial<State>): void => setState((old) => ({ ...old, ...changes }));
  const { source, data } = state;
  const typed = useMemo(() => ({ source, data }), [source, data]);
  const settled = useSettled(typed);
  // Typing has to settle first, but a click on the graph shows at once.
  const [clicked, setClicked] = useState<Input>();
  const input = clicked && isSame(clicked, typed) ? typed : settled;

  function applyUpdate(before: Input, data: string): void {
    setClicked({ ...before, data });
    setState((old) => (isSame(old, before) ? { ...old, data } : old));
  }

  useEffect(() => {
    const follow = (): void => {
      const linked = linkedState();
      setIsLinkBroken(linked === undefined);
      if (linked) setState(linked);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);

  return (
    <>
      <Header state={state} update={update} />
      {isLinkBroken && (
        <p class="banner" role="alert">
          This link is damaged or cut short, so its query could not be opened.
          <button onClick={() => setIsLinkBroken(false)}>Dismiss</button>
        </p>
      )}
      <main>
        <div class="inputs">
          <QueryPanel
            source={source}
            settled={input.source}
            onChange={(text) => update({ source: text })}
          />
          <DataPanel input={typed} onChange={(text) => update({ data: text })} />
        </div>
        <Results
          input={input}
          isStale={input !== typed}
          state={state}
          update={update}
          onUpdate={applyUpdate}
        />
      </main>
    </>
  );
}
