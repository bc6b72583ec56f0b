/**
 * The columns of a Parquet schema, with the fields of structs as `a.b`, and the logical types that the library
 * rounds or leaves raw: decimals, dates and times of day.
 */

import type { Cell, ColumnType } from "@crcp/table";
import { fromDecimal, matches, toClock } from "@crcp/table";
import { type FileMetaData, parquetSchema, type SchemaElement, type SchemaTree } from "hyparquet";

export interface ParquetColumn {
  name: string;
  /** The top-level field that holds it, and then the keys that lead to it. */
  path: string[];
  single: boolean;
  type?: ColumnType;
  convert?(value: Cell): Cell;
}

const DAY = 86_400_000;
const PER_SECOND = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/**
 * Changes the schema so that the library leaves alone what `convert` is to read.
 * @param named Names that the caller uses. A struct of such a name stays whole, and `list.0` is a list's first item.
 */
export function parquetColumns(metadata: FileMetaData, named: readonly string[]): ParquetColumn[] {
  // Some writers mark the root as repeated, which would shift every level below it.
  metadata.schema[0].repetition_type = "REQUIRED";
  const columnsOf = ({ element, children, path }: SchemaTree): ParquetColumn[] => {
    const name = path.map((key) => key.trim()).join(".");
    const isRepeated = element.repetition_type === "REPEATED";
    if (children.length === 0 && !isRepeated) {
      return [
        { name, path, single: element.type === "FLOAT", type: typeOf(element), convert: takeOver(element) },
      ];
    }
    const isStruct = !isRepeated && !element.converted_type && !element.logical_type;
    if (isStruct && matches(name, named).length === 0) return children.flatMap(columnsOf);
    const items = named.flatMap(
      (other) => (other.startsWith(name) && /^\.(\d+)$/.exec(other.slice(name.length))?.[1]) || [],
    );
    return [
      { name, path, single: false },
      ...[...new Set(items)].map((item) => ({
        name: `${name}.${item}`,
        path: [...path, item],
        single: false,
      })),
    ];
  };
  return parquetSchema(metadata).children.flatMap(columnsOf);
}

/** A column's cell, from the value of its top-level field. */
export function cellOf({ path, convert }: ParquetColumn, top: Cell): Cell {
  let value = top;
  for (let i = 1; i < path.length; i++) value = (value as Record<string, Cell> | undefined)?.[path[i]];
  return convert && value !== null && value !== undefined ? convert(value) : value;
}

function typeOf({ type, converted_type, logical_type }: SchemaElement): ColumnType | undefined {
  const name = logical_type?.type ?? converted_type ?? type ?? "";
  if (/^(FLOAT|DOUBLE|DECIMAL)/.test(name)) return "number";
  if (/^(DATE|TIMESTAMP|INT96)/.test(name)) return "time";
  if (/^U?INT(EGER|_|\d)/.test(name)) return "integer";
  return name === "BOOLEAN" ? "boolean" : undefined;
}

function takeOver(element: SchemaElement): ParquetColumn["convert"] {
  const { converted_type: old, logical_type: logical } = element;
  if (logical?.type === "DECIMAL" || old === "DECIMAL") {
    const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
    if (!(scale >= 0 && scale <= 1000)) throw new Error(`${element.name} has a faulty scale`);
    asBytes(element);
    return (value) =>
      fromDecimal(value instanceof Uint8Array ? toInteger(value) : BigInt(value as number), scale);
  }
  if (logical?.type === "DATE" && !old) return (days) => new Date(Number(days) * DAY);
  if (logical?.type === "TIME") return (ticks) => toClock(Number(ticks), PER_SECOND[logical.unit]);
  if (old === "TIME_MILLIS" || old === "TIME_MICROS") {
    return (ticks) => toClock(Number(ticks), old === "TIME_MILLIS" ? 3 : 6);
  }
  // The library refuses these, which would make the whole table unreadable.
  if (old === "INTERVAL" || old === "BSON") asBytes(element);
  return undefined;
}

/** Bytes with no annotation are taken for text, but those of a geometry are handed over as they are. */
function asBytes(element: SchemaElement): void {
  element.converted_type = undefined;
  element.logical_type = element.type === "BYTE_ARRAY" ? { type: "GEOMETRY" } : undefined;
}

/** Two's complement, with the most significant byte first. */
function toInteger(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString("hex")}`));
}
