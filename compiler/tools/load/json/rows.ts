/** The rows of JSON and JSON Lines, which are arrays, objects or bare values. */
import { isColumnName } from "../column-names.js";
import { KeyPath } from "../key-path.js";
import { describePlace, LoadError, plural, quote, type Place } from "../load-error.js";
import type { Job } from "../options.js";
import { holdsNames, listNames, selectColumns, wantedNames } from "../select-columns.js";
import type { Snapshots } from "../threads/cutter.js";
import { holdsText } from "../values/cells.js";
import {
  RelationBuilder,
  type LoadedRelation,
  type Locate,
  type Selection,
} from "../values/relation-builder.js";
import { blockParser, type ParsedBlock } from "./block-parser.js";
import { hasLooseNumber } from "./cells.js";
import { isRecord, RowPicker, type RowShape } from "./row-picker.js";
import { keysOf, parseExactly, parseQuickly, type JsonObject } from "./syntax.js";

type Table = Readonly<{
  builder: RelationBuilder;
  picker: RowPicker;
  parse: (block: Buffer) => ParsedBlock | undefined;
}>;

/** Where rows stand: each on a line, in an array, or in an array that is part of a `db`. */
export type RowsPlace = "lines" | "array" | "database";

/** `JSON.parse` is quicker on one array of rows than on each, as it expects the keys of the last. */
const rowsPerParse = 1024;
const longestParse = 1 << 18;

/** The first row settles which cells are used. Later ones may differ from it in form. */
export class JsonRows {
  readonly #job: Job;
  /** Whether the rows are as in `db`: an array has just the relation's columns, and none is a header. */
  readonly #exact: boolean;
  readonly #place: RowsPlace;
  #table: Table | undefined;
  /** The rows that wait to be parsed, their lines and their length. */
  readonly #texts: string[] = [];
  readonly #lines: number[] = [];
  #length = 0;
  #rows = 0;

  constructor(job: Job, place: RowsPlace) {
    this.#job = job;
    this.#place = place;
    this.#exact = place === "database" && !job.options.columns && !job.options.header;
  }

  /** Known once there has been a row. */
  get shape(): RowShape | undefined {
    return this.#table?.picker.shape;
  }

  snapshots(): Snapshots {
    return this.#table?.builder.snapshots() ?? [];
  }

  /** Takes rows that were parsed for `shape`. */
  addParsed({ columns, rows, found }: ParsedBlock, locate: Locate): void {
    const { builder, picker } = this.#table!;
    found.forEach((isFound, at) => (picker.found[at] ||= isFound));
    builder.addSpans(columns, rows, locate);
  }

  add(text: string, line: number): void {
    this.#lines.push(line);
    if (this.#texts.push(text) === rowsPerParse || (this.#length += text.length) > longestParse) {
      this.flush();
    }
  }

  flush(): void {
    const [texts, lines] = [this.#texts.splice(0), this.#lines.splice(0)];
    this.#length = 0;
    if (this.#place !== "lines" && this.#addAtOnce(texts, lines)) return;
    // The line breaks keep a string that is left open from running on into the next row.
    const all = parseQuickly(`[${texts.join(",\n")}]`) as unknown[] | undefined;
    try {
      texts.forEach((text, at) => {
        const line = lines[at]!;
        const row = this.#place === "lines" ? undefined : ++this.#rows;
        const json = this.#table && (all?.length === texts.length ? all[at] : parseQuickly(text));
        if (json === undefined || !this.#take(json, text, line, row))
          this.#addExactly(text, line, row);
      });
    } finally {
      // A fault in a waiting row is further up than one in the text, so it is the one to report.
      this.#table?.builder.flush();
    }
  }

  finish(): LoadedRelation {
    this.flush();
    const { file, target, warn } = this.#job;
    if (!this.#table) return new RelationBuilder(this.#job, { positions: [] }).finish();
    const relation = this.#table.builder.finish();
    const { shape, found } = this.#table.picker;
    const absent = shape.names?.filter((_, at) => !found[at]) ?? [];
    if (absent.length > 0 && relation.rows > 0) {
      warn(
        `${file}: no row of ${target.name} has the key ${absent.join(" or ")}; choose keys with --columns`,
      );
    }
    return relation;
  }

  /** The items of an array are a block of JSON Lines, unless one has several lines. */
  #addAtOnce(texts: readonly string[], lines: readonly number[]): boolean {
    const parsed = this.#table?.parse(Buffer.from(`${texts.join("\n")}\n`));
    if (parsed?.rows !== texts.length || parsed.lines[parsed.rows] !== parsed.rows) return false;
    this.addParsed(parsed, (at) => ({ line: lines[at], row: this.#rows + at + 1 }));
    this.#rows += parsed.rows;
    return true;
  }

  #addExactly(text: string, line: number, row: number | undefined): void {
    const { file } = this.#job;
    const json = parseExactly(text, file, (offset) => line + offset);
    if (!this.#table) {
      const place = { file, line, row };
      const header = this.#headerIn(json, place);
      this.#table = isRecord(json)
        ? this.#startObjects(json, place)
        : this.#startArrays(json, header);
      if (header) return;
    }
    this.#take(json, text, line, row);
  }

  /** Returns false, having done nothing, if a number needs to be read again from the text. */
  #take(json: unknown, text: string, line: number, row: number | undefined): boolean {
    const { file, target } = this.#job;
    const { builder, picker } = this.#table!;
    if (!picker.pick(json)) {
      const values = plural(Array.isArray(json) ? json.length : 1, "value");
      const problem = isRecord(json)
        ? "this row is an object, but no column has a name"
        : `this row of ${target.name} has ${values}, not ${picker.shape.width}`;
      throw new LoadError({ file, line, row }, problem);
    }
    if (picker.mayHaveLostDigits(() => hasLooseNumber(text))) return false;
    picker.push(builder.cells);
    builder.endRow(line, row);
    return true;
  }

  /** The first row, if it names the columns, as it does in a spreadsheet's export. */
  #headerIn(json: unknown, place: Place): readonly string[] | undefined {
    const job = this.#job;
    const { header } = job.options;
    if (this.#exact || header === false || !Array.isArray(json)) return undefined;
    const names = json.filter((item) => typeof item === "string");
    if (names.length < json.length) return undefined;
    const isNamed = holdsNames(names, wantedNames(job));
    const cannotBeData = job.target.columns.some(({ type }) => !holdsText(type));
    if (header || (isNamed && (cannotBeData || job.options.columns))) return names;
    if (isNamed || (names.length > 0 && names.every(isColumnName))) {
      job.warn(
        `${describePlace(place)}: read ${quote(names.join(" "))} as data; pass --header if it is a header, or --no-header if it is not`,
      );
    }
    return undefined;
  }

  #startArrays(first: unknown, header: readonly string[] | undefined): Table {
    const job = this.#job;
    const arity = job.target.columns.length;
    const length = Array.isArray(first) ? first.length : 1;
    const width = this.#exact ? arity : header ? length : Math.max(length, arity);
    const wanted = wantedNames(job);
    return this.#open(
      selectColumns(job, { width, header }),
      width,
      wanted.length === arity ? wanted : undefined,
    );
  }

  #startObjects(first: JsonObject, place: Place): Table {
    const job = this.#job;
    const { file, target } = job;
    const arity = target.columns.length;
    const wanted = wantedNames(job);
    const keys = keysOf(first);
    if (wanted.length === arity) {
      const isLost = wanted.every((name) => new KeyPath(name).find(first) === undefined);
      if (isLost && target.columns.some(({ optional }) => !optional)) {
        const problem = `no key is named ${wanted.join(" or ")}; the row has ${listNames(keys)}`;
        throw new LoadError(place, `${problem}; choose keys with --columns`);
      }
      return this.#open({ positions: wanted.map((_, at) => at), header: wanted }, arity, wanted);
    }
    if (keys.length === arity && arity > 1 && !job.options.columns) {
      job.warn(
        `${file}: ${target.name} takes the keys ${listNames(keys)} in that order; declare its columns, or pass --columns`,
      );
    }
    const header = [
      ...keys,
      ...wanted.filter((name) => name.includes(".") && !keys.includes(name)),
    ];
    const selection = selectColumns(job, { width: header.length, header });
    return this.#open(
      selection,
      keys.length,
      selection.positions.map((at, column) => header[at] ?? target.columns[column]!.name!),
    );
  }

  #open(selection: Selection, width: number, names: readonly string[] | undefined): Table {
    const builder = new RelationBuilder(this.#job, selection);
    const types = this.#job.target.columns.map(({ type }) => type);
    const shape = { width, positions: selection.positions, names, types };
    return { builder, picker: new RowPicker(shape), parse: blockParser(shape) };
  }
}
