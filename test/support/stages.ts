/** The middle end's results as text. */
import { checkSource } from "../../compiler/check/index.js";
import { decompose } from "../../compiler/decompose/index.js";
import { Names } from "../../compiler/decompose/names.js";
import { print } from "../../compiler/decompose/print.js";

export function stages(source: string) {
  const { query } = checkSource(source);
  const decomposition = decompose(query);
  const names = new Names(query);
  return {
    ...decomposition,
    naming: names.showing(() => false),
    /** With derived relations by name. */
    named: (formula) =>
      print(
        formula,
        names.showing(({ kind }) => kind === "derived"),
      ),
    /** With derived relations spelled out. */
    spelled: (formula) =>
      print(
        formula,
        names.showing(() => false),
      ),
  };
}
