import type { Element } from "../worker/frame.js";

/** A color of the style sheet, for what is drawn on a canvas. */
export const themeColor = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** A relation that is named after a color gets it. */
const NAMED = new Map([
  ["blue", "#3b76e0"],
  ["red", "#dc4b45"],
  ["green", "#3a9a55"],
  ["yellow", "#b98a00"],
]);
const FILLS = ["#5b6fd6", "#b4589f", "#3f93a8", "#b9772b", "#6c9339", "#8a63c9"];
const PLAIN = "#7b8794";

export const STROKES = ["#9aa5b1", "#c2a3d9", "#d9b98a", "#8cc5b5"];

/** What an element is painted by: its relations of one column, or else its sort. */
export const kindsOf = ({ colors, sort }: Element): readonly string[] =>
  colors.length > 0 ? colors : [sort];

/** A fill for each kind. Beside colored elements, those with no color are gray. */
export function paletteOf(elements: readonly Element[]): Map<string, string> {
  const coloredSorts = new Set(
    elements.filter(({ colors }) => colors.length > 0).map(({ sort }) => sort),
  );
  const kinds = [...new Set(elements.flatMap(kindsOf))];
  return new Map(
    kinds.map((kind, at) => [
      kind,
      NAMED.get(kind.toLowerCase()) ?? (coloredSorts.has(kind) ? PLAIN : FILLS[at % FILLS.length]!),
    ]),
  );
}
