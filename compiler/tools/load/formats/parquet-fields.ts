/** Parquet's types as cells. */
import type { SchemaElement, SchemaTree } from "hyparquet";
import * as scalars from "./scalars.js";
import type { Field, Push } from "./scalars.js";

export function toField({ element, children }: SchemaTree): Field<Push> {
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

function fromBigEndian(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * bytes.length, unsigned);
}
