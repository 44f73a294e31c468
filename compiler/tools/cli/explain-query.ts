/** `fo2ts explain`. */
import { checkSource, schemaOf } from "../../facade.js";
import { explain, type Explanation } from "../explain/index.js";
import { renderExplanation } from "../explain/text.js";
import { gaifmanNormalForm } from "../normal-form/index.js";
import { checkDataFlags, loadData } from "./data.js";
import type { ExplainFlags } from "./explain-command.js";
import { UsageError } from "./failures.js";
import { say, visible, type Io } from "./io.js";
import { print } from "./output.js";
import { placingKeyFaults } from "./key-faults.js";
import { readQueryFile, reportWarnings, type QueryFile } from "./query-file.js";
import { StatusLine } from "./status-line.js";

export async function explainQuery(path: string, flags: ExplainFlags, io: Io): Promise<void> {
  checkDataFlags([path], flags);
  const isNormalForm = flags.gaifman && !flags.json;
  if (isNormalForm && hasData(flags))
    throw new UsageError("--gaifman reads no data, unless with --json");
  const file = await readQueryFile(path, io);
  if (isNormalForm) {
    reportWarnings(checkSource(file.source, file.fileName, file).warnings, file, flags, io);
    return print(io, gaifmanNormalForm(file.source, file.fileName, file));
  }

  const explanation = await explainFile(file, flags, io);
  reportWarnings(explanation.warnings, file, flags, io);
  if (flags.json) return print(io, `${JSON.stringify(explanation, undefined, 2)}\n`);
  const lines = renderExplanation(explanation, flags);
  await print(io, `${lines.map(visible).join("\n")}\n`);
  const whole = renderExplanation(explanation, { ...flags, full: true });
  if (whole.join() !== lines.join())
    say(io, "note: some of this is cut short; --full prints it all");
}

const hasData = ({ data, rel, domain }: ExplainFlags): boolean =>
  (data ?? rel ?? domain) !== undefined;

async function explainFile(file: QueryFile, flags: ExplainFlags, io: Io): Promise<Explanation> {
  const { source, fileName, readImport } = file;
  const settings = { fileName, readImport, gaifman: flags.gaifman };
  if (!hasData(flags)) return explain(source, settings);
  const status = new StatusLine(io);
  try {
    const data = await loadData(
      schemaOf(checkSource(source, fileName, file).query),
      flags,
      io,
      status,
    );
    const { db, options } = data;
    return await placingKeyFaults(data, () => explain(source, { ...settings, db, options }));
  } finally {
    status.clear();
  }
}
