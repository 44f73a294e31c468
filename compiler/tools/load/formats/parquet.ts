/** Parquet, through hyparquet. Only the used columns are decoded, one row group at a time. */
import { asyncBufferFromFile, parquetMetadataAsync, parquetScan, parquetSchema } from "hyparquet";
import type { AsyncBuffer, Compressors, FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { compressors as codecs } from "hyparquet-compressors";
import { explaining } from "../load-error.js";
import type { Job } from "../options.js";
import { readWhole, type Input } from "../streams.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { CodeList } from "../values/code-list.js";
import { GAP } from "../values/column-encoder.js";
import * as scalars from "./scalars.js";
import type { Field, Push } from "./scalars.js";

/** Text stays bytes and times stay counts, since the library's own forms cost more and lose digits. */
const same = <T>(value: T): never => value as never;
const rawParsers = {
  stringFromBytes: same,
  jsonFromBytes: same,
  dateFromDays: same,
  timestampFromMilliseconds: same,
  timestampFromMicroseconds: same,
  timestampFromNanoseconds: same,
};

/** The library's LZ4 fails on an empty page, which a column of nothing but nulls has. */
const compressors: Compressors = {
  ...codecs,
  LZ4_RAW: (input, length) => (length === 0 ? new Uint8Array() : codecs.LZ4_RAW!(input, length)),
};

type Reading = Readonly<{ file: AsyncBuffer; metadata: FileMetaData; builder: RelationBuilder }>;

/** Gives the codes of one of the relation's columns, in a range of rows. */
type Lane = (rowStart: number, rowEnd: number) => Promise<Int32Array>;

export function readParquet(job: Job, input: Input): Promise<LoadedRelation> {
  return explaining(job.file, "cannot be read as Parquet", async () => {
    const file = await openFile(input);
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    const fields = parquetSchema(metadata).children.map(toField);
    const { chains, ...selection } = scalars.selectFields(job, fields);
    const builder = new RelationBuilder(job, selection);
    const reading = { file, metadata: withRawDecimals(metadata), builder };
    const lanes = await Promise.all(
      chains.map((chain, column) => openLane(reading, chain, column)),
    );
    let start = 0;
    for (const { num_rows: size } of metadata.row_groups) {
      const count = Number(size);
      const codes: Int32Array[] = [];
      for (const lane of lanes) codes.push(await lane(start, start + count));
      builder.addCodes(codes, count, (row) => ({ row: start + row + 1 }));
      start += count;
    }
    return builder.finish();
  });
}

/**
 * A column of text is encoded as the library decodes it, which leaves a number in its place. So a
 * dictionary's values are encoded once, and no row's bytes outlive their page.
 */
async function openLane(
  { file, metadata, builder }: Reading,
  [top, ...below]: readonly Field<Push>[],
  column: number,
): Promise<Lane> {
  if (!top) return async (start, end) => new Int32Array(end - start).fill(GAP);
  const push = (below.at(-1) ?? top).source;
  let texts = new CodeList(builder, column, () => ({}));
  const toPlace = (bytes: Uint8Array): never => {
    texts.cells.pushBytes(bytes);
    return texts.endCell() as never;
  };
  const isText = top.source === scalars.pushBytes;
  const parsers = isText ? { ...rawParsers, stringFromBytes: toPlace } : rawParsers;
  const scan = await parquetScan({ file, metadata, columns: [top.name], compressors, parsers });

  return async (rowStart, rowEnd) => {
    texts = new CodeList(builder, column, () => ({}));
    const values = await scan.readColumn({ column: top.name, rowStart, rowEnd });
    if (values.length !== rowEnd - rowStart) throw new Error(`the column ${top.name} is cut short`);
    const known = texts.finish();
    if (known.length > 0) return byPlace(values as ArrayLike<number | null>, known);

    const list = new CodeList(builder, column, (row) => ({ row: rowStart + row + 1 }));
    for (let value of values as Iterable<unknown>) {
      for (const { name } of below) value = (value as Record<string, unknown> | null)?.[name];
      if (value === null || value === undefined) list.cells.push(null);
      else push(list.cells, value as never);
      list.endCell();
    }
    return list.finish();
  };
}

function byPlace(places: ArrayLike<number | null>, known: Int32Array): Int32Array {
  const codes = new Int32Array(places.length);
  for (let row = 0; row < codes.length; row++) {
    const place = places[row];
    codes[row] = typeof place === "number" ? known[place]! : GAP;
  }
  return codes;
}

async function openFile(input: Input): Promise<AsyncBuffer> {
  if (input.path) return asyncBufferFromFile(input.path);
  return (await readWhole(input)).buffer as ArrayBuffer;
}

function toField({ element, children }: SchemaTree): Field<Push> {
  const { name, converted_type: converted, logical_type: logical, repetition_type } = element;
  const isList =
    repetition_type === "REPEATED" || (children.length > 0 && (converted ?? logical) !== undefined);
  if (isList) return { name, source: scalars.refuse("a list or a map"), fields: [] };
  const source = children.length > 0 ? scalars.refuseStruct : pushOf(element);
  return { name, source, fields: children.map(toField) };
}

const perSecond = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

function pushOf({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: SchemaElement): Push {
  if (converted === "DECIMAL" || logical?.type === "DECIMAL") {
    const push = scalars.pushDecimal(logical?.type === "DECIMAL" ? logical.scale : (scale ?? 0));
    return (cells, value: Uint8Array | number | bigint) =>
      push(cells, (typeof value === "object" ? fromBigEndian(value) : value) as never);
  }
  if (converted === "DATE" || logical?.type === "DATE") return scalars.pushDay;
  if (type === "INT96") return scalars.pushInstant(perSecond.NANOS);
  const [kind, unit] =
    logical?.type === "TIMESTAMP" || logical?.type === "TIME"
      ? [logical.type, logical.unit]
      : (converted?.split("_") ?? []);
  if (kind === "TIMESTAMP" || kind === "TIME") {
    const push = kind === "TIME" ? scalars.pushTimeOfDay : scalars.pushInstant;
    return push(perSecond[unit as keyof typeof perSecond]);
  }
  if (type === "BOOLEAN" || logical?.type === "UUID") return scalars.pushText;
  if (logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY")
    return scalars.refuse("a shape");
  if (type === "FLOAT") return scalars.pushFloat;
  const isBytes = type?.endsWith("BYTE_ARRAY") && logical?.type !== "FLOAT16";
  return isBytes ? scalars.pushBytes : scalars.pushNumber;
}

/** hyparquet makes a double of a decimal, which would merge ids of 18 digits. */
function withRawDecimals(metadata: FileMetaData): FileMetaData {
  const schema = metadata.schema.map((element) => {
    const { converted_type, ...raw } = element;
    return converted_type === "DECIMAL" ? raw : element;
  });
  return { ...metadata, schema };
}

function fromBigEndian(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * bytes.length, unsigned);
}
