/** JSON's values as cells. */
import { isSafe } from "../values/numerals.js";
import { BOOLEAN, NUMERAL, OTHER, TEXT, type SpanWriter } from "../values/spans.js";
import { isObject, Numeral, type JsonObject } from "./syntax.js";

export function pushJson(cells: SpanWriter, json: unknown): void {
  if (typeof json === "string") cells.pushText(json, TEXT);
  else if (typeof json === "number") cells.pushNumber(json);
  else if (json === null || json === undefined) cells.push(null);
  else if (json instanceof Numeral) cells.pushText(json.text, NUMERAL);
  else if (typeof json === "boolean") cells.pushText(String(json), BOOLEAN);
  else if (!isObject(json)) cells.pushText("an array", OTHER);
  else if (isWrapped(json)) pushJson(cells, unwrap(json));
  else cells.pushText("an object (name a key inside it with --columns a.b)", OTHER);
}

/** Whether `JSON.parse` may have changed a number of this text that a sort of this type would keep. */
export function mayHaveLostDigits(json: unknown, text: string, type: string): boolean {
  if (typeof json !== "number") return false;
  return !isSafe(json) || ((type === "string" || type === "bigint") && /\d[.eE]|-0/.test(text));
}

const wrappers = /^\$(?:oid|uuid|date|number(?:Int|Long|Double|Decimal))$/;

/** Whether this is how MongoDB's Extended JSON writes one value: `{ "$oid": "…" }`. */
export function isWrapped(object: JsonObject): boolean {
  const keys = Object.keys(object);
  return keys.length === 1 && wrappers.test(keys[0]!);
}

function unwrap(object: JsonObject): unknown {
  const [key, inner] = Object.entries(object)[0]!;
  const value = isObject(inner) && isWrapped(inner) ? unwrap(inner) : inner;
  if (key.startsWith("$number") && typeof value === "string") {
    return value === "NaN" ? null : new Numeral(value);
  }
  const milliseconds = value instanceof Numeral ? Number(value.text) : value;
  if (key !== "$date" || typeof milliseconds !== "number") return value;
  return new Date(milliseconds).toJSON() ?? String(milliseconds);
}
