import type { Value } from "../../../runtime/index.js";
import { describePlace, plural, quote, type Place } from "./load-error.js";
import { isNumeral } from "./numerals.js";

type Sighting = Readonly<{ place: Place; text: string }>;

/** Watches a column go by, for the signs of a misread that no single cell shows. */
export class ColumnReview {
  readonly #here: () => Place;
  #numbers = 0;
  #words = 0;
  #firstWord: Sighting | undefined;
  #firstStandIn: Sighting | undefined;

  constructor(here: () => Place) {
    this.#here = here;
  }

  /** Takes the value of a cell that had no type of its own. */
  see(value: Value): void {
    if (typeof value !== "string") this.#numbers++;
    else if (value === "" || value === "NULL" || value === "\\N") {
      this.#firstStandIn ??= { place: this.#here(), text: value };
    } else if (this.#firstWord || !isNumeral(value)) {
      this.#words++;
      this.#firstWord ??= { place: this.#here(), text: value };
    }
  }

  conclude(warn: (message: string) => void): void {
    if (this.#firstStandIn) {
      const { place, text } = this.#firstStandIn;
      warn(
        `${describePlace(place)}: read ${quote(text)} as text; if it marks a missing value, pass --null '${text}'`,
      );
    }
    if (this.#firstWord && this.#words < this.#numbers) {
      const { place, text } = this.#firstWord;
      warn(
        `${describePlace(place)}: read ${quote(text)} as text, in a column with ${plural(this.#numbers, "number")}; declare a sort's type to have it checked`,
      );
    }
  }
}
