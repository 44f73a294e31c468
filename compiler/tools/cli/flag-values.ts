/** Parsers for the values of flags. */
import { InvalidArgumentError } from "commander";
import type { Shard } from "../parallel/range.js";

/** Digits, which may be grouped with `_` or followed by an exponent: `1_000`, `1e20`. */
export function wholeBigInt(text: string): bigint {
  const [, digits, exponent = "0"] = /^(\d+(?:_\d+)*)(?:e(\d{1,3}))?$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError("Expected a whole number, 0 or more.");
  return BigInt(digits.replaceAll("_", "")) * 10n ** BigInt(exponent);
}

export function wholeNumber(text: string): number {
  const value = Number(wholeBigInt(text));
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError("The number is too large.");
  return value;
}

/** A parser for the whole numbers from 1 to `most`. */
export function upTo(most: number): (text: string) => number {
  return (text) => {
    const value = /^\d/.test(text) ? wholeNumber(text) : 0;
    if (value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from 1 to ${most}.`);
  };
}

export const threadCount = upTo(1024);

export function shard(text: string): Shard {
  const [number = 0, of = 0] = /^(\d{1,15})\/(\d{1,15})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= of) return { number, of };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}

export function fraction(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= 1) return value;
  throw new InvalidArgumentError("Expected a number above 0, and at most 1.");
}

export type Assignment = Readonly<{ name: string; value: string }>;

export function assignment(text: string): Assignment {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError('Expected a name, "=" and a value.');
  return { name, value };
}

/**
 * Cuts text into words as a shell does. Unlike a shell's, a backslash escapes only a space or a
 * quote, so that `--null \N` and `--separator \t` need no quotes of their own.
 */
export function shellWords(text: string): string[] {
  const part = /'([^']*)'|"((?:\\["\\]|[^"])*)"|\\([\s'"])|[^\s'"]/g;
  const word = new RegExp(`(?:${part.source})+`, "g");
  if (text.replace(word, "").trim() !== "") {
    throw new InvalidArgumentError("A quote opens and never closes.");
  }
  const unquote = (bare: string, single?: string, double?: string, escaped?: string): string =>
    single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? bare;
  return (text.match(word) ?? []).map((each) => each.replace(part, unquote));
}

/** Makes a flag repeatable. */
export function each<T>(parse: (text: string) => T): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}
