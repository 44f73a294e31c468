import { json, jsonParseLinter } from "@codemirror/lang-json";
import { linter } from "@codemirror/lint";
import { useEffect, useRef, useState } from "preact/hooks";
import { Editor } from "../editor/editor.js";
import { engine, Stopped, type Work } from "../engine/engine.js";
import type { Recipe } from "../worker/generate.js";
import type { Input } from "../worker/session.js";

const LARGEST_FILE = 50_000_000;

type Props = Readonly<{ input: Input; onChange(data: string): void }>;

type Notice = Readonly<{ severity: "error" | "info"; text: string; data: string }>;

export function DataPanel({ input, onChange }: Props) {
  const [recipe, setRecipe] = useState<Recipe>({ shape: "random", size: 16, degree: 4, seed: 1 });
  const [notice, setNotice] = useState<Notice>();
  const picker = useRef<HTMLInputElement>(null);

  async function replaceData(work: Work<{ data: string; report?: string }>): Promise<void> {
    try {
      const { data, report } = await engine.run(work);
      onChange(data);
      setNotice(report ? { severity: "info", text: report, data } : undefined);
    } catch (error) {
      const text =
        (error as Error).name === "CompileError"
          ? "Mend the query first: it says which relations there are."
          : (error as Error).message;
      if (!(error instanceof Stopped)) setNotice({ severity: "error", text, data: input.data });
    }
  }

  function open(files: readonly File[]): Promise<void> {
    return replaceData(async (api) => {
      const large = files.find(({ size }) => size > LARGEST_FILE);
      if (large)
        throw new Error(`${large.name} is over ${LARGEST_FILE / 1e6} MB; use fo2ts run for that`);
      const texts = await Promise.all(
        files.map(async (file) => ({ name: file.name, text: await file.text() })),
      );
      return api.importFiles(input, texts);
    });
  }

  function generate(event: Event): void {
    event.preventDefault();
    setRecipe({ ...recipe, seed: recipe.seed + 1 });
    void replaceData(async (api) => ({ data: await api.generate(input.source, recipe) }));
  }

  const isDragging = useFileDrop((files) => void open(files));
  const field = (name: "size" | "degree", label: string, min: number) => (
    <label>
      {label}
      <input
        type="number"
        required
        min={min}
        defaultValue={recipe[name]}
        onInput={({ currentTarget }) =>
          setRecipe({ ...recipe, [name]: currentTarget.valueAsNumber })
        }
      />
    </label>
  );

  return (
    <section class={isDragging ? "card data dragging" : "card data"}>
      <div class="bar">
        <h2>Data</h2>
        <span class="hint">edit it, or drop JSON or Name.csv</span>
        <button onClick={() => picker.current!.click()}>Open…</button>
        <input
          type="file"
          multiple
          hidden
          ref={picker}
          onChange={({ currentTarget }) => {
            void open([...currentTarget.files!]);
            currentTarget.value = "";
          }}
        />
      </div>
      <Editor
        label="Data"
        text={input.data}
        extensions={[json(), linter(jsonParseLinter())]}
        onChange={onChange}
      />
      {notice?.data === input.data && (
        <ul class="diagnostics" role="status">
          <li class={notice.severity}>{notice.text}</li>
        </ul>
      )}
      <form class="bar generator" onSubmit={generate}>
        {field("size", "Size", 1)}
        {field("degree", "Degree", 0)}
        <select
          aria-label="Shape"
          value={recipe.shape}
          onChange={({ currentTarget }) =>
            setRecipe({ ...recipe, shape: currentTarget.value as Recipe["shape"] })
          }
        >
          <option value="random">random</option>
          <option value="band">band</option>
          <option value="hubs">hubs</option>
        </select>
        <button>Generate</button>
      </form>
    </section>
  );
}

/** Takes files that are dropped anywhere on the page, and tells whether one is being dragged over it. */
function useFileDrop(onDrop: (files: File[]) => void): boolean {
  const [isDragging, setIsDragging] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setIsDragging(event.type === "dragover");
      if (event.type === "drop") onDrop([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, handle, { signal: controller.signal });
    return () => controller.abort();
  });
  return isDragging;
}
