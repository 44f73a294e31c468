export type Value = number | string | bigint;

/** What a sort holds. `element` is a number or a string. */
export type ValueType = "number" | "string" | "bigint" | "element";

export type ValueOf<T extends ValueType> = {
  number: number;
  string: string;
  bigint: bigint;
  element: number | string;
}[T];

/** A value as it would be written in source, for messages. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Why `value` cannot belong to a sort of this type, or undefined if it can. */
export function misfit(value: unknown, type: ValueType): string | undefined {
  const found = typeof value;
  const fits = type === "element" ? found === "number" || found === "string" : found === type;
  if (!fits || Number.isNaN(value)) {
    return `expected a ${type === "element" ? "number or a string" : type}, found ${show(value)}`;
  }
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
    return `${show(value)} is past 2^53, where a number may have lost digits; use a string or a bigint sort`;
  }
  return undefined;
}

/** Numbers by size, then strings by UTF-16 code unit. Bigints never share a sort with those. */
export function sortValues(values: readonly Value[]): Value[] {
  const numbers = Float64Array.from(values.filter((value) => typeof value === "number")).sort();
  const strings = values.filter((value) => typeof value === "string").sort();
  const bigints = values.filter((value) => typeof value === "bigint");
  return Array.from<Value>(numbers).concat(
    strings,
    bigints.sort((a, b) => (a < b ? -1 : 1)),
  );
}
