import { findName } from "./select-columns.js";

/** The rest of a name such as `user.address.city` after a key that starts it; `""` if it is all. */
export function restAfter(key: string, name: string): string | undefined {
  const parts = name.split(".");
  for (let taken = parts.length; taken > 0; taken--) {
    const isMatch = findName(parts.slice(0, taken).join("."), [key]).length > 0;
    if (isMatch) return parts.slice(taken).join(".");
  }
  return undefined;
}

/** Objects whose keys are data would otherwise fill the memory. */
const mostKeysKept = 10_000;

/** Finds a column's cell in an object, by a key that is matched as a header's cells are. */
export class KeyPath {
  readonly #name: string;
  /** Whether every object or array has a member of that name, such as `constructor`. */
  readonly #isInherited: boolean;
  /** For each key met so far: the path within its value, `true` if it is the cell, or `false`. */
  readonly #known = new Map<string, KeyPath | boolean>();

  constructor(name: string) {
    this.#name = name;
    this.#isInherited = name in [];
  }

  /** Undefined if the object has no such key. */
  find(object: unknown): unknown {
    if (typeof object !== "object" || object === null) return undefined;
    const members = object as Readonly<Record<string, unknown>>;
    const named = members[this.#name];
    if (this.#isInherited ? Object.hasOwn(members, this.#name) : named !== undefined) return named;
    for (const key of Object.keys(members)) {
      const step = this.#known.get(key) ?? this.#learn(key);
      const found = step === true ? members[key] : step ? step.find(members[key]) : undefined;
      if (found !== undefined) return found;
    }
    return undefined;
  }

  #learn(key: string): KeyPath | boolean {
    const rest = restAfter(key, this.#name);
    const step = rest ? new KeyPath(rest) : rest === "";
    if (this.#known.size < mostKeysKept) this.#known.set(key, step);
    return step;
  }
}
