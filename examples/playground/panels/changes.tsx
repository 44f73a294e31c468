import { Formula } from "../editor/formula.js";
import type { ChangedRow, Scene } from "../worker/updates.js";
import { Figure } from "./figure.js";

const SIGNS = { added: "+ ", removed: "− ", counted: "" };

/** The count, and the rows that the last update changed, table by table. */
export function Changes({ scene: { count, version, last } }: Readonly<{ scene: Scene }>) {
  const rows = last?.tables.reduce((sum, { rows, more }) => sum + rows.length + more, 0) ?? 0;
  return (
    <>
      <dl class="figures">
        <Figure label="answers" value={count} tone="compiled" />
        <Figure label="table rows changed" value={rows} />
        <Figure label="updates since prepare" value={version} />
      </dl>
      <p class="narration" aria-live="polite">
        {last === undefined
          ? "Change a row, and see which rows of the tables follow."
          : `${last.verb} ${last.relation}(${last.cells.join(", ")}): ${effectOf(last.difference)}.`}
      </p>
      <ul class="changes">
        {last?.tables.map(({ name, meaning, rows, more }) => (
          <li>
            <code>{name}</code>
            <span class="rows">
              {rows.map((row) => (
                <code class={row.kind}>{textOf(row)}</code>
              ))}
              {more > 0 && `and ${more.toLocaleString("en")} more`}
            </span>
            <span class="meaning">
              {typeof meaning === "string"
                ? meaning
                : meaning.map((text) => <Formula text={text} />)}
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

function effectOf(difference: bigint): string {
  if (difference === 0n) return "the count stays";
  const [way, size] = difference > 0n ? ["rises", difference] : ["falls", -difference];
  return `the count ${way} by ${size.toLocaleString("en")}`;
}

function textOf({ kind, cells, count }: ChangedRow): string {
  const row = cells.length === 1 ? cells[0]! : `(${cells.join(", ")})`;
  return count === undefined ? SIGNS[kind] + row : `${row}: now ${count.toLocaleString("en")}`;
}
