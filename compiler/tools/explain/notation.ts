const SYMBOLS: Readonly<Record<string, string>> = {
  "<->": "↔",
  "->": "→",
  "!=": "≠",
  "<=": "≤",
  ">=": "≥",
  "&": "∧",
  "|": "∨",
  "!": "¬",
  exists: "∃",
  "exists ": "∃",
  "forall ": "∀",
};

/** Strings and names are tokens too, so that nothing inside them is replaced. */
const TOKEN = /"(?:[^"\\]|\\.)*"|(?:exists|forall) |[\p{L}\p{M}\p{N}_']+|<->|->|[!<>]=|[&|!]/gu;

/** A printed formula with the symbols of logic, which the language also accepts. */
export const withSymbols = (text: string): string =>
  text.replace(TOKEN, (token) => (Object.hasOwn(SYMBOLS, token) ? SYMBOLS[token]! : token));
