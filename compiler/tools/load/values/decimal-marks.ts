import { describeReading, LoadError, quote, type Place, type Sighting } from "../load-error.js";
import type { ReadOptions } from "../options.js";
import { readNumeral, type Mark, type Reading } from "./numerals.js";

export const markHelp = "pass --decimal point or --decimal comma";

const otherThan = (mark: Mark): Mark => (mark === "point" ? "comma" : "point");

/** `1,234` and `1.234` are each a fraction or thousands. The file's other numbers must say which. */
export class DecimalMarks {
  readonly #decimal: ReadOptions["decimal"];
  readonly #hasSemicolons: boolean;
  readonly #here: () => Place;
  /** Marks that a cell of a numeric sort shows to be decimal. */
  readonly #proved = new Set<Mark>();
  /** The same for other cells, which may be no numbers at all. */
  readonly #hinted = new Set<Mark>();
  readonly #doubted = new Map<Mark, Sighting>();

  constructor(decimal: ReadOptions["decimal"], separator: string | undefined, here: () => Place) {
    this.#decimal = decimal;
    // Spreadsheets write this separator where commas are decimal.
    this.#hasSemicolons = separator === ";";
    this.#here = here;
  }

  /** A cell of a numeric sort as a numeral. One that reads two ways is taken for a fraction. */
  read(text: string): string | undefined {
    const reading = readNumeral(text, this.#decimal);
    if (reading?.proves) this.#proved.add(reading.proves);
    if (reading?.assumes && !this.#doubted.has(reading.assumes)) {
      this.#doubted.set(reading.assumes, { place: this.#here(), text });
    }
    return reading?.numeral;
  }

  /** Any other cell of the file, as a number if it can be one. */
  overhear(text: string): Reading | undefined {
    const reading = readNumeral(text, this.#decimal);
    if (reading?.proves) this.#hinted.add(reading.proves);
    return reading;
  }

  /** Whether one more number with a decimal point would tell nothing new, and be read as it stands. */
  knowsPoint(isUntyped: boolean): boolean {
    return (isUntyped ? this.#hinted : this.#proved).has("point");
  }

  /** How safe it is to take this mark for the decimal one. */
  judge(mark: Mark): "sure" | "likely" | "unknown" {
    const other = otherThan(mark);
    if (this.#proved.has(other)) return "unknown";
    if (this.#proved.has(mark)) return "sure";
    if (this.#doubted.has(other)) return "unknown";
    if (this.#hinted.has(other)) return mark === "point" ? "likely" : "unknown";
    if (this.#hasSemicolons) return this.#hinted.has(mark) ? "sure" : "likely";
    return mark === "point" ? "sure" : "unknown";
  }

  conclude(warn: (message: string) => void): void {
    for (const [mark, doubt] of this.#doubted) {
      const verdict = this.judge(mark);
      if (verdict === "likely") warn(describeFraction(doubt, mark));
      if (verdict !== "unknown") continue;
      const problem = `${quote(doubt.text)} could be a fraction or thousands; ${markHelp}`;
      throw new LoadError(doubt.place, problem);
    }
  }
}

export function describeFraction(doubt: Sighting, mark: Mark): string {
  return `${describeReading(doubt, "a fraction")}; for thousands, pass --decimal ${otherThan(mark)}`;
}
