import { TABS, type State, type Tab } from "../state.js";
import type { Input } from "../worker/session.js";
import { AnswersPanel } from "./answers.js";
import { DelayPanel } from "./delay.js";
import { StagesPanel } from "./stages.js";
import { StepsPanel } from "./steps.js";
import { Tabs } from "./tabs.js";
import { CodePanel, NormalFormPanel } from "./texts.js";
import { UpdatesPanel } from "./updates.js";

type Props = Readonly<{
  input: Input;
  isStale: boolean;
  state: State;
  update(changes: Partial<State>): void;
  /** A click has changed the live index of `before`. */
  onUpdate(before: Input, data: string): void;
}>;

/** Only the open tab does any work. */
export function Results({ input, isStale, state: { tab, degree }, update, onUpdate }: Props) {
  const panels = {
    steps: <StepsPanel input={input} />,
    updates: <UpdatesPanel input={input} onUpdate={onUpdate} />,
    answers: <AnswersPanel input={input} />,
    delay: (
      <DelayPanel input={input} degree={degree} onDegree={(next) => update({ degree: next })} />
    ),
    stages: <StagesPanel input={input} />,
    normalForm: <NormalFormPanel source={input.source} />,
    code: <CodePanel source={input.source} />,
  };
  const tabs = Object.keys(TABS) as Tab[];
  return (
    <section class="card results">
      <Tabs
        label="Views"
        titles={Object.values(TABS)}
        chosen={tabs.indexOf(tab)}
        onChoose={(at) => update({ tab: tabs[at]! })}
      />
      <div class="panel" role="tabpanel" aria-label={TABS[tab]} aria-busy={isStale}>
        {panels[tab]}
      </div>
    </section>
  );
}
