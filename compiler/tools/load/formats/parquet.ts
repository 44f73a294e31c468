/** Parquet, through hyparquet. Only the used columns are decoded, one row group at a time. */
import { asyncBufferFromFile, parquetMetadataAsync, parquetScan, parquetSchema } from "hyparquet";
import type { AsyncBuffer, FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { explaining } from "../load-error.js";
import type { Job } from "../options.js";
import { readWhole, type Input } from "../streams.js";
import { RelationBuilder, type LoadedRelation } from "../values/relation-builder.js";
import { BATCH } from "../values/spans.js";
import * as scalars from "./scalars.js";
import type { Field, Push } from "./scalars.js";

/** Text stays bytes and times stay counts, since the library's own forms cost more and lose digits. */
const same = <T>(value: T): never => value as never;
const parsers = {
  stringFromBytes: same,
  jsonFromBytes: same,
  dateFromDays: same,
  timestampFromMilliseconds: same,
  timestampFromMicroseconds: same,
  timestampFromNanoseconds: same,
};

export function readParquet(job: Job, input: Input): Promise<LoadedRelation> {
  return explaining(job.file, "cannot be read as Parquet", async () => {
    const file = await openFile(input);
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    const { chains, ...selection } = scalars.selectFields(
      job,
      parquetSchema(metadata).children.map(toField),
    );
    const builder = new RelationBuilder(job, selection);
    const columns = [...new Set(chains.flatMap(([top]) => top?.name ?? []))];
    const scan = await parquetScan({
      file,
      metadata: withRawDecimals(metadata),
      columns,
      compressors,
      parsers,
    });

    for (const { rowStart, rowEnd } of scan.ranges) {
      const lanes = [];
      for (const [top, ...below] of chains) {
        const values = top ? await scan.readColumn({ column: top.name, rowStart, rowEnd }) : [];
        if (top && values.length !== rowEnd - rowStart)
          throw new Error(`the column ${top.name} is cut short`);
        lanes.push({
          values,
          keys: below.map(({ name }) => name),
          push: (below.at(-1) ?? top)?.source,
        });
      }
      for (let start = 0; start < rowEnd - rowStart; start += BATCH) {
        const end = Math.min(start + BATCH, rowEnd - rowStart);
        lanes.forEach(({ values, keys, push }, column) => {
          const cells = builder.cells[column]!;
          for (let row = start; row < end; row++) {
            let value: unknown = values[row];
            for (const key of keys) value = (value as Record<string, unknown> | null)?.[key];
            if (value === null || value === undefined) cells.push(null);
            else push!(cells, value as never);
          }
        });
        for (let row = start; row < end; row++) builder.endRow(undefined, rowStart + row + 1);
        builder.flush();
      }
    }
    return builder.finish();
  });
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
