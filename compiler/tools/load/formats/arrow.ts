/** Arrow's IPC files and streams, which Feather 2 is too, through flechette. */
import {
  CompressionType,
  Precision,
  setCompressionCodec,
  getCompressionCodec,
  tableFromIPC,
  Type,
} from "@uwdata/flechette";
import type { Batch, DataType, Field as ArrowField } from "@uwdata/flechette";
import { decompress as unzstd } from "fzstd";
import lz4 from "lz4js";
import { explaining } from "../load-error.js";
import type { Job } from "../options.js";
import { readWhole, type Input } from "../streams.js";
import { GAP } from "../values/keys.js";
import { RelationBuilder, type LoadedRelation, type Locate } from "../values/relation-builder.js";
import { BATCH, SpanWriter } from "../values/spans.js";
import * as scalars from "./scalars.js";
import type { Field, Push } from "./scalars.js";

/** What flechette's batches have, by their type. */
type AnyBatch = Batch<unknown> &
  Readonly<{
    dictionary?: { data: readonly AnyBatch[]; length: number };
    offsets?: ArrayLike<number | bigint>;
  }>;

type Source = Readonly<{ position: number; type: DataType }>;

export function readArrow(job: Job, input: Input): Promise<LoadedRelation> {
  return explaining(job.file, "cannot be read as Arrow", async () => {
    addCodecs();
    const options = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
    const table = tableFromIPC(await readWhole(input), options);
    const { chains, ...selection } = scalars.selectFields(job, table.schema.fields.map(toField));
    const builder = new RelationBuilder(job, selection);
    const lanes = chains.map((chain, column) => new Lane(builder, column, chain));
    let first = 1;
    for (const [index, { length }] of (table.children[0]?.data ?? []).entries()) {
      const batches = table.children.map(({ data }) => data[index] as AnyBatch);
      for (let start = 0; start < length; start += BATCH) {
        const count = Math.min(BATCH, length - start);
        const locate: Locate = (row) => ({ row: first + start + row });
        builder.addCodes(
          lanes.map((lane) => lane.encode(batches, start, count, locate)),
          count,
          locate,
        );
      }
      first += length;
    }
    return builder.finish();
  });
}

/** The registry is shared with the app, whose own codecs stay. */
function addCodecs(): void {
  const decoders = [
    [CompressionType.LZ4_FRAME, (bytes: Uint8Array, size: number) => lz4.decompress(bytes, size)],
    [
      CompressionType.ZSTD,
      (bytes: Uint8Array, size: number) => unzstd(bytes, new Uint8Array(size)),
    ],
  ] as const;
  const encode = (): never => {
    throw new Error("this codec only decodes");
  };
  for (const [type, decode] of decoders) {
    if (!getCompressionCodec(type)) setCompressionCodec(type, { decode, encode });
  }
}

function toField({ name, type }: ArrowField, position: number): Field<Source> {
  const fields = type.typeId === Type.Struct ? type.children.map(toField) : [];
  return { name, source: { position, type }, fields };
}

/** One of the relation's columns. A dictionary's values are typed once, and its codes only renamed. */
class Lane {
  readonly #builder: RelationBuilder;
  readonly #column: number;
  readonly #positions: readonly number[];
  readonly #write: Write;
  readonly #cells = new SpanWriter();
  readonly #codes = new Int32Array(BATCH);
  #dictionary: AnyBatch["dictionary"];
  /** The code of each of the dictionary's values, if `#isTyped` says so. */
  #renamed = new Int32Array(0);
  #isTyped = new Uint8Array(0);

  constructor(builder: RelationBuilder, column: number, chain: readonly Field<Source>[]) {
    this.#builder = builder;
    this.#column = column;
    this.#positions = chain.map(({ source }) => source.position);
    this.#write = writerOf(chain.at(-1)?.source.type);
  }

  encode(batches: readonly AnyBatch[], start: number, count: number, locate: Locate): Int32Array {
    const codes = this.#codes;
    const chain: AnyBatch[] = [];
    for (const position of this.#positions) {
      chain.push(((chain.at(-1)?.children ?? batches) as readonly AnyBatch[])[position]!);
    }
    const batch = chain.at(-1);
    if (!batch) return codes.fill(GAP);
    const gapped = chain.filter(({ nullCount }) => nullCount > 0);
    const isMissing = (row: number): boolean =>
      gapped.length > 0 &&
      gapped.some((each) => each.type.typeId === Type.Null || !each.isValid(start + row));

    this.#cells.clear();
    if (batch.dictionary) {
      this.#rename(batch, start, count, isMissing, locate);
      return codes;
    }
    for (let row = 0; row < count; row++) {
      if (isMissing(row)) this.#cells.push(null);
      else this.#write(this.#cells, batch, start + row);
    }
    this.#builder.encode(this.#column, this.#cells, codes, locate);
    return codes;
  }

  #rename(
    batch: AnyBatch,
    start: number,
    count: number,
    isMissing: (row: number) => boolean,
    locate: Locate,
  ): void {
    const dictionary = batch.dictionary!;
    if (dictionary !== this.#dictionary) {
      this.#dictionary = dictionary;
      this.#renamed = new Int32Array(dictionary.length);
      this.#isTyped = new Uint8Array(dictionary.length);
    }
    const [codes, renamed, isTyped] = [this.#codes, this.#renamed, this.#isTyped];
    const keyOf = (row: number): number => Number(batch.values[start + row]);
    // The rows that are the first to use their value.
    const fresh: number[] = [];
    for (let row = 0; row < count; row++) {
      const key = keyOf(row);
      if (isMissing(row) || isTyped[key] === 1) continue;
      if (!(key >= 0 && key < dictionary.length))
        throw new Error(`no dictionary has the code ${key}`);
      isTyped[key] = 1;
      fresh.push(row);
      this.#writeEntry(dictionary.data, key);
    }
    this.#builder.encode(this.#column, this.#cells, codes, (at) => locate(fresh[at]!));
    fresh.forEach((row, at) => (renamed[keyOf(row)] = codes[at]!));
    for (let row = 0; row < count; row++) codes[row] = isMissing(row) ? GAP : renamed[keyOf(row)]!;
  }

  #writeEntry(parts: readonly AnyBatch[], key: number): void {
    let part = 0;
    while (key >= parts[part]!.length) key -= parts[part++]!.length;
    const values = parts[part]!;
    if (values.nullCount > 0 && values.at(key) === null) this.#cells.push(null);
    else this.#write(this.#cells, values, key);
  }
}

type Write = (cells: SpanWriter, batch: AnyBatch, row: number) => void;

function writerOf(type: DataType | undefined): Write {
  if (type?.typeId === Type.Dictionary) return writerOf(type.dictionary);
  const hasOffsets: unknown[] = [Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary];
  if (hasOffsets.includes(type?.typeId)) {
    return (cells, { values, offsets }, row) =>
      cells.pushBytes(values as Uint8Array, Number(offsets![row]), Number(offsets![row + 1]));
  }
  const push = type && pushOf(type);
  return (cells, batch, row) => {
    const value = batch.at(row);
    if (value === null) cells.push(null);
    else push!(cells, value as never);
  };
}

function pushOf(type: DataType): Push {
  switch (type.typeId) {
    case Type.Int:
    case Type.Duration:
      return scalars.pushNumber;
    case Type.Float:
      return type.precision === Precision.SINGLE ? scalars.pushFloat : scalars.pushNumber;
    case Type.Decimal:
      return scalars.pushDecimal(type.scale);
    case Type.Bool:
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return scalars.pushText;
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return scalars.pushBytes;
    case Type.Date:
      // flechette gives milliseconds for either unit.
      return (cells, time: number) =>
        scalars.pushDay(cells, Math.floor(time / 86_400_000) as never);
    case Type.Timestamp:
      return scalars.pushInstant(1000 ** type.unit);
    case Type.Time:
      return scalars.pushTimeOfDay(1000 ** type.unit);
    case Type.RunEndEncoded:
      return pushOf(type.children[1].type);
    case Type.Struct:
      return scalars.refuseStruct;
    default:
      return scalars.refuse("a list, a map, a union or an interval");
  }
}
