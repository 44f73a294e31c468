/**
 * Splits a quantifier's body on the sentences in it, which a local formula may not contain.
 * Unlike the middle end's `branch` it knows which sentences imply which, and so makes far fewer cases.
 *
 *   A(y) & (B(y) | S())   =>   S() × A(y),   !S() × (A(y) & B(y))
 */
import {
  factorsOf,
  isFalse,
  not,
  piecesOf,
  split,
  variablesOf,
  type Formula,
} from "../../decompose/index.js";
import type { Builder } from "./builder.js";
import { hasSentence } from "./local.js";
import { merge, type Product } from "./products.js";

const isClosed = (formula: Formula): boolean => variablesOf(formula).length === 0;

/** Products with sentences outside and none inside. No two outsides hold together. */
export function splitOnSentences(builder: Builder, body: Formula): Product[] {
  function cases(formula: Formula): Product[] {
    if (isFalse(formula)) return [];
    const [closed, open] = split(factorsOf(formula), isClosed);
    const mixed = open.find(hasSentence);
    if (mixed === undefined) return [{ outside: builder.and(closed), inside: builder.and(open) }];
    const sentence = piecesOf(mixed, isClosed).find(isClosed)!;
    return [sentence, not(sentence)].flatMap((fact) => cases(builder.and([fact, formula])));
  }
  return merge(builder, cases(body), "inside");
}
