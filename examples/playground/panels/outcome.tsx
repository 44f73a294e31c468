import type { ComponentChildren } from "preact";
import { Stopped } from "../engine/engine.js";
import type { Job } from "../engine/hooks.js";

type Props<T> = Readonly<{ job: Job<T>; children(value: T): ComponentChildren }>;

/** A job's result, or why there is none. An old result stays, dimmed, until the new one is there. */
export function Outcome<T>({ job: { value, error, isPending, retry }, children }: Props<T>) {
  return (
    <div class="outcome" aria-busy={isPending}>
      {value !== undefined ? (
        children(value)
      ) : error === undefined || (isPending && error instanceof Stopped) ? (
        <p class="message">Working…</p>
      ) : error instanceof Stopped ? (
        <p class="message">
          Stopped. <button onClick={retry}>Run again</button>
        </p>
      ) : (
        <pre class="failure" role="alert">
          {error.message}
        </pre>
      )}
    </div>
  );
}
