/** The two tabs that show a file. */
import { javascript } from "@codemirror/lang-javascript";
import { EditorView } from "@codemirror/view";
import { Editor } from "../editor/editor.js";
import { queryLanguage } from "../editor/language.js";
import { useJob } from "../engine/hooks.js";
import { Outcome } from "./outcome.js";

type Props = Readonly<{ source: string }>;

export function CodePanel({ source }: Props) {
  return (
    <Outcome job={useJob((api) => api.code(source), [source])}>
      {(code) => (
        <Editor label="Generated code" text={code} extensions={javascript({ typescript: true })} />
      )}
    </Outcome>
  );
}

export function NormalFormPanel({ source }: Props) {
  return (
    <>
      <p class="caption">
        The query in Gaifman normal form, where the paper starts. The compiler itself takes the
        shorter way under Stages.
      </p>
      <Outcome job={useJob((api) => api.normalForm(source), [source])}>
        {(text) => (
          <Editor
            label="Gaifman normal form"
            text={text}
            extensions={[queryLanguage, EditorView.lineWrapping]}
          />
        )}
      </Outcome>
    </>
  );
}
