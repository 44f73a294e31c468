import type { Value } from "../../../../runtime/index.js";
import { quote } from "../load-error.js";
import { isNumeral, isSafe, startsWithLetter } from "./numerals.js";

/** Values of a sort with no declared type, and where they came from. */
export type Values = Readonly<{ origin: string; values: Iterable<Value | null> }>;

type Sighting = Readonly<{ value: Value; origin: string }>;

/** Whether a list is known to have no text that spells a number. */
type IsPlain = (values: unknown) => boolean;

/** A warning if one sort's columns have two values that spell one number, such as `007` and `7`. */
export function findLookAlikes(columns: readonly Values[], isPlain: IsPlain): string | undefined {
  const [text, other] = (findPair(columns, isPlain) ?? []).map(({ value, origin }) =>
    typeof value === "string"
      ? `the text ${quote(value)} in ${origin}`
      : `the number ${value} in ${origin}`,
  );
  return (
    text &&
    `${text} and ${other} look alike, but are not equal; to make them one value, give their columns a sort of type number`
  );
}

function findPair(columns: readonly Values[], isPlain: IsPlain): readonly Sighting[] | undefined {
  const texts = new Map<number, Sighting>();
  for (const { values, origin } of columns) {
    if (isPlain(values)) continue;
    for (const value of values) {
      if (
        typeof value !== "string" ||
        startsWithLetter(value) ||
        !isNumeral(value) ||
        !isSafe(Number(value))
      )
        continue;
      const earlier = texts.get(Number(value));
      if (earlier && earlier.value !== value) return [earlier, { value, origin }];
      // A Map has room for 2^24 keys.
      if (!earlier && texts.size < 2 ** 23) texts.set(Number(value), { value, origin });
    }
  }
  if (texts.size === 0) return undefined;
  for (const { values, origin } of columns) {
    for (const value of values) {
      const text = typeof value === "number" && texts.get(value);
      if (text) return [text, { value, origin }];
    }
  }
  return undefined;
}
