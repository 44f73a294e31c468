import { useEffect, useState } from "preact/hooks";
import { engine } from "../engine/engine.js";
import { useIsBusy } from "../engine/hooks.js";
import { gallery } from "../gallery.js";
import { encodeState, type State } from "../state.js";

/** Browsers drop an address of about twice this length. */
const LONGEST_LINK = 1_000_000;

type Props = Readonly<{ state: State; update(changes: Partial<State>): void }>;

export function Header({ state, update }: Props) {
  const isBusy = useIsBusy();
  const [notice, setNotice] = useState("");
  useEffect(() => setNotice(""), [state]);
  const chosen = gallery.findIndex(({ source }) => source === state.source);

  async function share(): Promise<void> {
    // Text this long cannot shrink enough, and compressing it would hold up the page.
    const encoded = state.data.length > 4 * LONGEST_LINK ? undefined : encodeState(state);
    if (encoded === undefined || encoded.length > LONGEST_LINK)
      return setNotice("The data is too large for a link");
    history.replaceState(null, "", `#${encoded}`);
    try {
      await navigator.clipboard.writeText(location.href);
      setNotice("Link copied");
    } catch {
      setNotice("The link is in the address bar");
    }
  }

  return (
    <header>
      <h1>
        fo2ts <span>playground</span>
      </h1>
      <select
        aria-label="Example"
        value={chosen}
        onChange={({ currentTarget }) => {
          const { source, data, tab } = gallery[Number(currentTarget.value)]!;
          // Only a live query has anything to show under Updates.
          update({ source, data, tab: tab ?? (state.tab === "updates" ? "steps" : state.tab) });
        }}
      >
        <option value={-1} disabled>
          Examples…
        </option>
        {gallery.map(({ title }, at) => (
          <option value={at}>{title}</option>
        ))}
      </select>
      <span class="notice" role="status">
        {notice}
      </span>
      <button class="stop" disabled={!isBusy} onClick={() => engine.stop()}>
        Stop
      </button>
      <button onClick={() => void share()}>Share</button>
    </header>
  );
}
