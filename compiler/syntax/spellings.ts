/** What other notations write for our symbols. */

const foreign: Readonly<Record<string, readonly string[]>> = {
  "=": ["==", "==="],
  "!=": ["<>", "!==", "\\ne", "\\neq"],
  "<": ["\\lt"],
  ">": ["\\gt"],
  "<=": ["⩽", "\\le", "\\leq", "\\leqslant"],
  ">=": ["⩾", "\\ge", "\\geq", "\\geqslant"],
  "->": [
    "=>",
    "⇒",
    "⟹",
    "⟶",
    "⊃",
    "\\to",
    "\\rightarrow",
    "\\Rightarrow",
    "\\longrightarrow",
    "\\Longrightarrow",
    "\\implies",
    "\\supset",
  ],
  "<->": [
    "<=>",
    "⇔",
    "⟺",
    "⟷",
    "≡",
    "\\leftrightarrow",
    "\\Leftrightarrow",
    "\\longleftrightarrow",
    "\\Longleftrightarrow",
    "\\iff",
    "\\equiv",
  ],
  ":=": [":-", "≔", "\\coloneqq"],
  "&": ["^", "⋀", "/\\", "\\land", "\\wedge"],
  "|": ["⋁", "\\/", "\\lor", "\\vee"],
  "!": ["∼", "\\lnot", "\\neg", "\\sim"],
  forall: ["\\forall"],
  exists: ["\\exists", "\\exist"],
  "!exists": ["∄", "\\nexists"],
  true: ["⊤", "\\top"],
  false: ["⊥", "\\bot"],
  "//": ["#", "%"],
  '"': ["“", "”", "'"],
};

const symbols: Readonly<Record<string, string>> = {
  "!=": "≠",
  "<=": "≤",
  ">=": "≥",
  "->": "→",
  "<->": "↔",
  "&": "∧",
  "|": "∨",
  "!": "¬",
  forall: "∀",
  exists: "∃",
  "!exists": "¬∃",
};

/** Ours in ASCII, and then for LaTeX the symbol that it would have printed. */
export function respellings(text: string): string[] {
  const ours = Object.keys(foreign).find((key) => foreign[key]!.includes(text));
  if (ours === undefined) return [];
  const symbol = text.startsWith("\\") ? symbols[ours] : undefined;
  return symbol === undefined ? [ours] : [ours, symbol];
}

const ands = ["&", "&&", "∧", "and", "AND"];
const arrows = ["->", "->", "→", "implies", "IMPLIES"];

/** The arrow for an `and`, or the reverse, in the same style. */
export const counterpart = (connective: string): string =>
  arrows[ands.indexOf(connective)] ?? ands[arrows.indexOf(connective)]!;
