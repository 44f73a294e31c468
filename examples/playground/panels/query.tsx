import type { Diagnostic } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import { useMemo } from "preact/hooks";
import { Editor } from "../editor/editor.js";
import { queryLanguage } from "../editor/language.js";
import { useJob } from "../engine/hooks.js";

type Props = Readonly<{ source: string; settled: string; onChange(source: string): void }>;

export function QueryPanel({ source, settled, onChange }: Props) {
  const job = useJob((api) => api.diagnose(settled), [settled]);
  const found = job.value ?? [];
  // The editor moves older marks along with the text, so only fresh ones are handed to it.
  const fresh = job.isPending || settled !== source ? undefined : job.value;
  const marks = useMemo(
    () =>
      fresh?.map(({ span, severity, message, help }): Diagnostic => ({
        from: Math.min(span.start, source.length),
        to: Math.min(span.end, source.length),
        severity,
        message: `${message}\n${help}`,
      })),
    [fresh],
  );
  return (
    <section class="card query">
      <div class="bar">
        <h2>Query</h2>
        <span class="hint">first-order logic, with & | ! -&gt; exists forall</span>
      </div>
      <Editor
        label="Query"
        text={source}
        extensions={[queryLanguage, EditorView.lineWrapping]}
        onChange={onChange}
        diagnostics={marks}
      />
      {found.length > 0 && (
        <ul class="diagnostics">
          {found.map(({ severity, line, column, message, help }) => (
            <li class={severity}>
              <b>
                {line}:{column}
              </b>{" "}
              {message} <span>{help}</span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
