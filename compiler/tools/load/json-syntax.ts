/** JSON text to a tree that keeps what `JSON.parse` loses: lines, long numbers and repeated keys. */
import jsonc from "jsonc-parser";
import type { Cell } from "./cells.js";
import { LoadError, quote } from "./load-error.js";

/** An array, or an object with a key for each item. `lines` has the line of each item. */
export type Container = Readonly<{
  kind: "container";
  keys: readonly string[] | undefined;
  items: readonly Json[];
  lines: readonly number[];
}>;

export type Json = Container | Exclude<Cell, string> | null;

/** No database is nested this deep, and the parser recurses. */
const deepest = 200;

export function parseJson(text: string, file: string, firstLine = 1): Json {
  // The members of all open containers share three stacks, so each gets arrays of its exact size.
  const items: Json[] = [];
  const lines: number[] = [];
  const keys: string[] = [];
  const open: Readonly<{ items: number; keys: number; line: number }>[] = [];
  const fail = (line: number, problem: string): LoadError =>
    new LoadError({ file, line: firstLine + line }, problem);
  const push = (item: Json, line: number): void => {
    items.push(item);
    lines.push(firstLine + line);
  };
  const begin = (_offset: number, _length: number, line: number): void => {
    if (open.length === deepest) throw fail(line, `is nested more than ${deepest} deep`);
    open.push({ items: items.length, keys: keys.length, line });
  };
  const end = (isObject: boolean): void => {
    const start = open.pop()!;
    const own = isObject ? keys.splice(start.keys) : undefined;
    if (own && new Set(own).size < own.length) {
      const twice = own.find((key, at) => own.indexOf(key) < at) ?? "";
      throw fail(start.line, `this object has the key ${quote(twice)} twice`);
    }
    const members = { items: items.splice(start.items), lines: lines.splice(start.items) };
    push({ kind: "container", keys: own, ...members }, start.line);
  };
  const visitor: jsonc.JSONVisitor = {
    onArrayBegin: begin,
    onObjectBegin: begin,
    onArrayEnd: () => end(false),
    onObjectEnd: () => end(true),
    onObjectProperty: (key) => void keys.push(key),
    onLiteralValue: (value: unknown, offset, length, line) =>
      push(toScalar(value, text.slice(offset, offset + length)), line),
    onError: (code, _offset, _length, line, character) => {
      const words = jsonc.printParseErrorCode(code).replace(/\B(?=[A-Z])/g, " ");
      throw fail(line, `is not JSON: ${words.toLowerCase()} at character ${character + 1}`);
    },
  };
  jsonc.visit(text, visitor, { allowTrailingComma: true });
  return items[0] ?? null;
}

function toScalar(value: unknown, source: string): Json {
  if (value === null) return null;
  if (typeof value === "string") return { kind: "text", text: value };
  return { kind: typeof value === "number" ? "numeral" : "other", text: source };
}

export function isContainer(json: Json | undefined): json is Container {
  return json?.kind === "container";
}
