import { distance } from "fastest-levenshtein";

/** Edit distance is quadratic, and nobody types a longer name. */
const longestName = 64;

/** The nearest other name, ignoring case, within one edit for every three characters. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > longestName) return undefined;
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bestEdits = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestEdits) continue;
    const meant = candidate.toLowerCase();
    const edits = isSwap(typed, meant) ? 1 : distance(typed, meant);
    if (edits < bestEdits) [best, bestEdits] = [candidate, edits];
  }
  return best;
}

/** Two neighbours in the wrong order are one slip of the hand, but two Levenshtein edits. */
function isSwap(typed: string, meant: string): boolean {
  const at = typed.split("").findIndex((unit, i) => unit !== meant[i]);
  return at >= 0 && meant === typed.slice(0, at) + typed[at + 1] + typed[at] + typed.slice(at + 2);
}
