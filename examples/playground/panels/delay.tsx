import { useState } from "preact/hooks";
import { useJob, useSettled } from "../engine/hooks.js";
import { MOST_DEGREE } from "../state.js";
import type { Input } from "../worker/session.js";
import { Figure } from "./figure.js";
import { Outcome } from "./outcome.js";
import { Plots } from "./plot.js";

type Props = Readonly<{ input: Input; degree: number; onDegree(degree: number): void }>;

export function DelayPanel({ input, degree, onDegree }: Props) {
  const [isOwnData, setIsOwnData] = useState(false);
  const settled = useSettled(isOwnData ? undefined : degree, 120);
  const job = useJob((api) => api.delays(input, settled), [input.source, settled ?? input.data]);
  return (
    <div class="delay">
      <div class="controls">
        <label class="slider">
          Degree
          <input
            type="range"
            min={2}
            max={MOST_DEGREE}
            step={2}
            value={degree}
            disabled={isOwnData}
            onInput={({ currentTarget }) => onDegree(currentTarget.valueAsNumber)}
          />
          <b>{degree}</b>
        </label>
        <label>
          <input type="checkbox" checked={isOwnData} onChange={() => setIsOwnData(!isOwnData)} />{" "}
          Use my data
        </label>
      </div>
      <Outcome job={job}>
        {(delays) => (
          <>
            <dl class="figures">
              <Figure
                label="longest gap, fo2ts"
                tone="compiled"
                value={Math.max(...delays.compiled.gaps)}
                isLowerBound={delays.compiled.gaveUp}
              />
              <Figure
                label="longest gap, nested loop"
                tone="naive"
                value={Math.max(...delays.naive.gaps)}
                isLowerBound={delays.naive.gaveUp}
              />
              <Figure label="elements" value={delays.elements} />
              <Figure label="largest degree" value={delays.degree} />
            </dl>
            <Plots delays={delays} />
          </>
        )}
      </Outcome>
      <p class="caption">
        A step is a turn of a loop, or a look at a killed candidate, counted as the code runs. Skip
        tables have a checkpoint at every 32nd candidate, so gaps stop growing at a few dozen steps.
        The nested loop tries each tuple whose values pass their own conditions, and its tests are
        free.
        {!isOwnData && " In the data, each relation joins an element to those beside it."}
      </p>
    </div>
  );
}
