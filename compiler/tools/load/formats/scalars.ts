/** What Parquet and Arrow share: nested columns, and types that a relation holds as text or digits. */
import { restAfter } from "../key-path.js";
import type { Job } from "../options.js";
import { findName, selectColumns, wantedNames } from "../select-columns.js";
import type { Selection } from "../values/relation-builder.js";
import { NUMERAL, OTHER, TEXT, type SpanWriter } from "../values/spans.js";

/** A column of the file, which has `fields` if it is a struct. */
export type Field<Source> = Readonly<{
  name: string;
  source: Source;
  fields: readonly Field<Source>[];
}>;

/** For each of the relation's columns, the fields from the top down to it; none if the file lacks it. */
export function selectFields<Source>(
  job: Job,
  fields: readonly Field<Source>[],
): Selection & Readonly<{ chains: readonly (readonly Field<Source>[])[] }> {
  const names = fields.map(({ name }) => name);
  const nested = wantedNames(job)
    .filter((name) => findName(name, names).length === 0)
    .map((name) => ({ name, chain: descend(fields, name) }))
    .filter(
      ({ name, chain }, at, all) =>
        chain.length > 0 && all.findIndex((other) => other.name === name) === at,
    );
  const header = [...names, ...nested.map(({ name }) => name)];
  const chains = [...fields.map((field) => [field]), ...nested.map(({ chain }) => chain)];
  const selection = selectColumns(job, { width: header.length, header });
  return { ...selection, chains: selection.positions.map((at) => chains[at] ?? []) };
}

function descend<Source>(fields: readonly Field<Source>[], name: string): Field<Source>[] {
  for (const field of fields) {
    const rest = restAfter(field.name, name);
    const below = rest ? descend(field.fields, rest) : [];
    if (rest === "" || below.length > 0) return [field, ...below];
  }
  return [];
}

/** Writes a value that is not null. */
export type Push = (cells: SpanWriter, value: never) => void;

export const pushNumber: Push = (cells, value: number | bigint) => cells.pushNumber(value);

export const pushBytes: Push = (cells, value: Uint8Array) => cells.pushBytes(value);

export const pushText: Push = (cells, value: string | boolean) =>
  cells.pushText(String(value), TEXT);

export const refuse =
  (what: string): Push =>
  (cells) =>
    cells.pushText(what, OTHER);

export const refuseStruct = refuse("a struct (name a field inside it with --columns a.b)");

/** The shortest decimal that is this 32-bit float, so that 1.1 is not 1.100000023841858. */
export const pushFloat: Push = (cells, value: number) => {
  let digits = 6;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  cells.pushNumber(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
};

export const pushDecimal =
  (scale: number): Push =>
  (cells, unscaled: number | bigint) => {
    if (scale <= 0) return cells.pushNumber(BigInt(unscaled) * 10n ** BigInt(-scale));
    const digits = String(unscaled)
      .replace("-", "")
      .padStart(scale + 1, "0");
    cells.pushText(
      `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`,
      NUMERAL,
    );
  };

const DAY = 86_400_000;

function toIso(milliseconds: number): string {
  return new Date(milliseconds).toJSON() ?? `${milliseconds} ms after 1970`;
}

export const pushDay: Push = (cells, days: number) =>
  cells.pushText(toIso(days * DAY).split("T")[0]!, TEXT);

/** Digits past the millisecond are written if there are any, so that distinct instants stay so. */
function instant(ticks: bigint, perSecond: number): string {
  const nanoseconds = ticks * BigInt(1e9 / perSecond);
  const rest = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const iso = toIso(Number((nanoseconds - rest) / 1_000_000n));
  const more = String(rest)
    .padStart(6, "0")
    .replace(/(?:000)+$/, "");
  return iso.replace(/Z$/, `${more}Z`);
}

export const pushInstant =
  (perSecond: number): Push =>
  (cells, ticks: bigint) =>
    cells.pushText(instant(ticks, perSecond), TEXT);

export const pushTimeOfDay =
  (perSecond: number): Push =>
  (cells, ticks: number | bigint) =>
    cells.pushText(instant(BigInt(ticks), perSecond).slice(11, -1), TEXT);
