/** Hover and completion for queries, from the language server's own code. */
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip, type TooltipView } from "@codemirror/view";
import { render } from "preact";
import type { Paragraph } from "../../../compiler/tools/index.js";
import { Engine } from "../engine/engine.js";
import { useJob } from "../engine/hooks.js";
import { Formula } from "./formula.js";
import { queryLanguage } from "./language.js";

/** A worker of their own, so that they wait for no long job of the page's. */
const assistant = new Engine();

/** Keywords get no icon: CodeMirror's is an emoji, which many systems lack. */
const ICONS: Readonly<Record<string, string>> = {
  variable: "variable",
  relation: "class",
  def: "function",
  sort: "type",
};

async function completions({
  state,
  pos,
  explicit,
}: CompletionContext): Promise<CompletionResult | null> {
  const { start, items } = await assistant.run((api) => api.complete(state.doc.toString(), pos));
  if (start === pos && !explicit) return null;
  const options = items.map(({ label, kind, detail, doc }): Completion => ({
    label,
    type: ICONS[kind] ?? "",
    // A signature repeats the name, which the list has already shown.
    ...(detail && {
      detail: detail.slice(
        detail.indexOf(label, kind === "variable" ? 0 : kind.length) + label.length,
      ),
    }),
    ...(doc && { info: doc }),
  }));
  return { from: start, options };
}

async function tooltipAt(
  { state }: EditorView,
  pos: number,
  side: -1 | 1,
): Promise<Tooltip | null> {
  if (!queryLanguage.isActiveAt(state, pos)) return null;
  const source = state.doc.toString();
  const found = await assistant.run((api) => api.hover(source, side < 0 ? pos - 1 : pos));
  if (found === undefined) return null;
  const create = (): TooltipView => {
    const dom = document.createElement("div");
    dom.className = "hover";
    render(
      <>
        <Paragraphs paragraphs={found.paragraphs} />
        {found.wantsPlan && <Plan source={source} />}
      </>,
      dom,
    );
    return { dom, destroy: () => render(null, dom) };
  };
  return { pos: found.start, end: found.end, create };
}

function Plan({ source }: Readonly<{ source: string }>) {
  const { value, error } = useJob((api) => api.plan(source), [source]);
  const text = error ? "There is no plan yet." : "Planning…";
  return <Paragraphs paragraphs={value ?? [{ kind: "text", text }]} />;
}

function Paragraphs({ paragraphs }: Readonly<{ paragraphs: readonly Paragraph[] }>) {
  return (
    <>
      {paragraphs.map(({ kind, text }) =>
        kind === "code" ? (
          <pre>
            <Formula text={text} />
          </pre>
        ) : (
          <p>{text}</p>
        ),
      )}
    </>
  );
}

const style = EditorView.baseTheme({
  ".cm-tooltip.cm-tooltip-hover, .cm-tooltip.cm-tooltip-autocomplete": {
    border: "1px solid var(--line)",
    borderRadius: "6px",
    background: "#fff",
    boxShadow: "0 4px 14px #0002",
    fontSize: "13px",
  },
  ".hover": {
    maxWidth: "min(640px, 90vw)",
    maxHeight: "320px",
    overflow: "auto",
    padding: "4px 10px",
  },
  ".hover pre, .hover p": { margin: "4px 0" },
  ".hover p": { color: "var(--muted)", whiteSpace: "pre-wrap" },
  ".cm-tooltip-autocomplete .cm-completionDetail": {
    marginLeft: 0,
    fontStyle: "normal",
    opacity: 0.7,
  },
});

/** It does nothing in an editor of another language. */
export const assist: Extension = [
  queryLanguage.data.of({ autocomplete: completions }),
  hoverTooltip(tooltipAt, { hideOnChange: true }),
  // The worker takes a moment to load, so it starts before the first key.
  EditorView.domEventHandlers({
    focus(_, { state }) {
      if (queryLanguage.isActiveAt(state, 0)) void assistant.run((api) => api.ready());
    },
  }),
  style,
];
