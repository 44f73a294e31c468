import type { ValueType } from "../../../../runtime/index.js";
import { KeyPath } from "../key-path.js";
import type { SpanWriter } from "../values/spans.js";
import { isWrapped, mayHaveLostDigits, pushJson } from "./cells.js";
import { isObject, type JsonObject } from "./syntax.js";

/** Where the relation's cells are in a row. */
export type RowShape = Readonly<{
  /** The length of a row that is an array, and where its used values are. */
  width: number;
  positions: readonly number[];
  /** The used keys of a row that is an object, if the columns have names. */
  names: readonly string[] | undefined;
  types: readonly ValueType[];
}>;

/** Takes the used values out of one parsed row after another. */
export class RowPicker {
  readonly shape: RowShape;
  /** For each column, whether some row has had its key. */
  readonly found: boolean[];
  readonly #paths: readonly KeyPath[] | undefined;
  readonly #values: unknown[];

  constructor(shape: RowShape) {
    this.shape = shape;
    this.found = shape.types.map(() => false);
    this.#paths = shape.names?.map((name) => new KeyPath(name));
    this.#values = shape.types.map(() => null);
  }

  /** Returns false for an object if no column has a name, and for an array of another length. */
  pick(json: unknown): boolean {
    const values = this.#values;
    if (isRecord(json)) {
      const paths = this.#paths;
      if (!paths) return false;
      for (let at = 0; at < paths.length; at++) values[at] = paths[at]!.find(json);
      return true;
    }
    const { width, positions } = this.shape;
    const items = Array.isArray(json) ? json : [json];
    for (let at = 0; at < positions.length; at++) values[at] = items[positions[at]!];
    return items.length === width || json === null;
  }

  /** Whether a picked number needs to be read again from the text. */
  mayHaveLostDigits(hasLooseNumber: () => boolean): boolean {
    const { types } = this.shape;
    for (let at = 0; at < types.length; at++) {
      if (mayHaveLostDigits(this.#values[at], types[at]!, hasLooseNumber)) return true;
    }
    return false;
  }

  /** Each string loses its last `padding` characters. */
  push(columns: readonly SpanWriter[], padding = 0): void {
    const values = this.#values;
    for (let at = 0; at < columns.length; at++) {
      if (values[at] !== undefined) this.found[at] = true;
      pushJson(columns[at]!, values[at], padding);
    }
  }
}

/** Whether a row has keys for its columns, and is not one of MongoDB's values on its own. */
export function isRecord(json: unknown): json is JsonObject {
  if (!isObject(json)) return false;
  for (const key in json) return key[0] !== "$" || !isWrapped(json);
  return true;
}
