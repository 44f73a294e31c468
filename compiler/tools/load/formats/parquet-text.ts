/**
 * A top-level column of text, a page at a time. hyparquet decodes each part of a page, but its own
 * loop over them would keep an object for every row. Here a dictionary's codes stay codes.
 */
import type { ColumnDecoder, DataReader, DecodedArray, PageHeader } from "hyparquet/src/types.js";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { readPlain } from "hyparquet/src/plain.js";
import { widened, type SpanWriter } from "../values/spans.js";

export type TextColumn = Pick<ColumnDecoder, "schemaPath" | "codec" | "compressors">;

/** Texts are decoded this many at a time, so that the object for each dies young. */
const STRIDE = 256;

/** In a plain page each text follows its length. */
const LENGTH_BYTES = 4;

/** For each row of a page, 0 if it is null. It may be empty if none is. */
type Levels = ArrayLike<number>;

export class TextPages {
  readonly #cells: SpanWriter;
  #places: Int32Array = new Int32Array();
  #rows = 0;
  /** Where the dictionary's texts are among the cells. */
  #dictionary = { first: 0, length: 0 };

  constructor(cells: SpanWriter) {
    this.#cells = cells;
  }

  /**
   * Adds the chunk's texts to the cells, and returns each row's place among those, or -1 for a null.
   * Undefined means that the cells are just the rows.
   */
  read(chunk: ArrayBuffer, rows: number, column: TextColumn): Int32Array | undefined {
    const { element } = column.schemaPath.at(-1)!;
    const decoder = { ...column, element, type: "BYTE_ARRAY" } as ColumnDecoder;
    if (this.#places.length < rows) this.#places = widened(new Int32Array(), rows);
    this.#cells.reserve(rows);
    this.#rows = 0;
    this.#dictionary = { first: 0, length: 0 };
    const reader = { view: new DataView(chunk), offset: 0 };
    while (this.#rows < rows && reader.offset < chunk.byteLength) {
      const header = parquetHeader(reader);
      const bytes = new Uint8Array(chunk, reader.offset, header.compressed_page_size);
      reader.offset += bytes.length;
      this.#readPage(bytes, header, decoder);
    }
    if (this.#rows !== rows)
      throw new Error(`the column ${element.name} is cut short, or too long`);
    const isOneToOne = this.#dictionary.length === 0 && this.#cells.length === rows;
    return isOneToOne ? undefined : this.#places;
  }

  #readPage(bytes: Uint8Array, header: PageHeader, decoder: ColumnDecoder): void {
    const {
      dictionary_page_header: dictionary,
      data_page_header: v1,
      data_page_header_v2: v2,
    } = header;
    if (v2) {
      const { definitionLevels = [], dataPage } = readDataPageV2(bytes, header, decoder);
      return this.#addDecoded(v2.num_values, definitionLevels, dataPage);
    }
    if (!v1 && !dictionary) throw new Error(`it has a page of the type ${header.type}`);
    const page = decompressPage(
      bytes,
      header.uncompressed_page_size,
      decoder.codec,
      decoder.compressors,
    );
    const reader = { view: new DataView(page.buffer, page.byteOffset, page.length), offset: 0 };
    const first = this.#cells.length;
    if (!v1) {
      this.#dictionary = { first, length: dictionary!.num_values };
      this.#addPlain(page, reader, dictionary!.num_values);
    } else if (v1.encoding === "PLAIN") {
      const isOptional = decoder.element.repetition_type !== "REQUIRED";
      const levels = new Uint8Array(isOptional ? v1.num_values : 0);
      if (isOptional) readRleBitPackedHybrid(reader, 1, levels);
      this.#addPlain(page, reader, this.#placeInTurn(v1.num_values, levels, first));
    } else {
      const { definitionLevels = [], dataPage } = readDataPage(page, v1, decoder);
      this.#addDecoded(v1.num_values, definitionLevels, dataPage);
    }
  }

  /** The library gives views of the page, so one copy of that serves them all. */
  #addPlain(page: Uint8Array, reader: DataReader, count: number): void {
    const cells = this.#cells;
    const shift = cells.keep(page) - page.byteOffset;
    for (let left = count; left > 0; left -= STRIDE) {
      const texts = readPlain(
        reader,
        "BYTE_ARRAY",
        Math.min(left, STRIDE),
        undefined,
      ) as Uint8Array[];
      // To ask each view where it starts would take half as long as to make it.
      let start = texts[0]!.byteOffset + shift;
      for (let at = 0; at < texts.length; at++) {
        const end = start + texts[at]!.length;
        cells.pushPart(start, end);
        start = end + LENGTH_BYTES;
      }
    }
    if (reader.offset > page.length) throw new Error("a text runs past the end of its page");
  }

  /** The values are either texts or codes of the dictionary. */
  #addDecoded(rows: number, levels: Levels, values: DecodedArray): void {
    const start = this.#rows;
    const hasCodes = typeof values[0] === "number";
    const count = this.#placeInTurn(rows, levels, hasCodes ? 0 : this.#cells.length);
    if (count !== values.length) throw new Error("a page has the wrong number of values");
    if (!hasCodes) return (values as Uint8Array[]).forEach((text) => this.#cells.pushBytes(text));
    const places = this.#places;
    const { first, length } = this.#dictionary;
    for (let row = start; row < this.#rows; row++) {
      if (places[row]! < 0) continue;
      const code = values[places[row]!] as number;
      if (!(code >= 0 && code < length)) throw new Error(`no dictionary has the code ${code}`);
      places[row] = first + code;
    }
  }

  /** Gives the next rows that are not null the places from `first` on, and returns their number. */
  #placeInTurn(rows: number, levels: Levels, first: number): number {
    const places = this.#places;
    const start = this.#rows;
    if ((this.#rows += rows) > places.length) throw new Error("a page has too many rows");
    const hasNulls = levels.length > 0;
    let next = first;
    for (let row = 0; row < rows; row++)
      places[start + row] = hasNulls && levels[row] === 0 ? -1 : next++;
    return next - first;
  }
}
