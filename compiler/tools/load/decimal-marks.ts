import { describePlace, LoadError, quote, type Place } from "./load-error.js";

type Mark = "point" | "comma";

/** `1,234` and `1.234` are each a fraction or thousands. The file's other numbers must say which. */
export class DecimalMarks {
  readonly #here: () => Place;
  readonly #proved = new Set<Mark>();
  readonly #doubted = new Map<Mark, Readonly<{ place: Place; text: string }>>();

  constructor(here: () => Place) {
    this.#here = here;
  }

  /** A number can be read only with this decimal mark. */
  prove(mark: Mark): void {
    this.#proved.add(mark);
  }

  /** A number that reads two ways has been read as a fraction. */
  doubt(mark: Mark, text: string): void {
    if (!this.#doubted.has(mark)) this.#doubted.set(mark, { place: this.#here(), text });
  }

  /** `hasSemicolons` tells of the separator that spreadsheets use where commas are decimal. */
  conclude(warn: (message: string) => void, hasSemicolons: boolean): void {
    for (const [mark, { place, text }] of this.#doubted) {
      const other = mark === "point" ? "comma" : "point";
      const isProved = this.#proved.has(mark);
      const isContested = this.#proved.has(other) || (!isProved && this.#doubted.has(other));
      if (isContested || (mark === "comma" && !isProved && !hasSemicolons)) {
        const help = "pass --decimal point or --decimal comma";
        throw new LoadError(place, `${quote(text)} could be a fraction or thousands; ${help}`);
      }
      if (!isProved && hasSemicolons) {
        const help = `for thousands, pass --decimal ${other}`;
        warn(`${describePlace(place)}: read ${quote(text)} as a fraction; ${help}`);
      }
    }
  }
}
