/** Vectors to and from Arrow streams in memory, which is how they reach the Parquet library and other processes. */
import { ALL_VALID, type Batch, counted, DataError, decoded, dictionaryOf, type Vector } from "@crcp/table";
import {
  type Batch as ArrowBatch,
  Column,
  type DataType,
  type DictionaryType,
  type Field,
  type Schema,
  Table,
  Type,
  tableFromIPC,
  tableToIPC,
} from "@uwdata/flechette";

/** With these, the library converts no value of a dictionary in a way that can fail. */
export const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

export function childrenOf(type: DataType): readonly Field[] {
  return "children" in type ? type.children : [];
}

/** A type and all those inside it, each before its children. */
export function typesIn(type: DataType): DataType[] {
  return [type, ...childrenOf(type).flatMap((child) => typesIn(child.type))];
}

export function hasDictionary(type: DataType): boolean {
  return typesIn(type).some(({ typeId }) => typeId === Type.Dictionary);
}

/** Replaces each type that has no children. */
export function mapFields(fields: readonly Field[], change: (type: DataType) => DataType): Field[] {
  return fields.map(({ type, ...field }) => ({
    ...field,
    type:
      "children" in type
        ? ({ ...type, children: mapFields(type.children, change) } as DataType)
        : change(type),
  }));
}

/** The schema with its dictionaries numbered in order, and no type of values shared between two of them. */
export function numbered(schema: Schema): Schema {
  let id = 0;
  const number = (type: DataType): DataType =>
    type.typeId === Type.Dictionary ? { ...type, id: id++, dictionary: { ...type.dictionary } } : type;
  return { ...schema, fields: mapFields(schema.fields, number) };
}

/** The library tells dictionaries apart by the identity of their types, and wants every buffer to be there. */
function asBatch(given: Vector, type: DataType): ArrowBatch<unknown> {
  const vector = type.typeId === Type.Dictionary ? given : decoded(given);
  const batch = { ...vector, type, validity: (vector.nullCount > 0 && vector.validity) || ALL_VALID };
  const children = vector.children?.map((child, i) => asBatch(child, childrenOf(type)[i].type));
  if (type.typeId !== Type.Dictionary) return { ...batch, children } as ArrowBatch<unknown>;
  const parts = (vector.dictionary?.data ?? []).map((part) => asBatch(part, type.dictionary));
  return {
    ...batch,
    values: keysAs(type, vector),
    dictionary: new Column(parts, type.dictionary),
  } as unknown as ArrowBatch<unknown>;
}

/** Whether the keys of a type can count the values of a vector's dictionary. */
export function canCount({ indices: { bitWidth, signed } }: DictionaryType, vector: Vector): boolean {
  return dictionaryOf(vector).length <= 2 ** (bitWidth - Number(signed));
}

/** Keys become 32-bit when dictionaries are merged. */
function keysAs(type: DictionaryType, vector: Vector): Vector["values"] {
  const Keys = type.indices.values as Int32ArrayConstructor;
  if (vector.values instanceof Keys) return vector.values;
  if (!canCount(type, vector)) {
    const count = counted(dictionaryOf(vector).length, "label");
    throw new DataError(
      `a column has ${count} in all, too many for its codes of ${type.indices.bitWidth} bits; store it as text`,
    );
  }
  const keys = vector.values as unknown as Int32Array;
  return type.indices.bitWidth === 64 ? Keys.from(keys, BigInt as never) : new Keys(keys);
}

/** A stream of one batch of rows, or of the schema alone. */
export function toStream(schema: Schema, vectors?: readonly Vector[]): Uint8Array {
  const own = numbered(schema);
  const columns = own.fields.map(
    ({ type }, i) => new Column(vectors ? [asBatch(vectors[i], type)] : [], type),
  );
  return tableToIPC(new Table(own, columns), { format: "stream" }) as Uint8Array;
}

export function fromStream(stream: Uint8Array): Table {
  return tableFromIPC(stream, EXACT);
}

/** @param wanted For each column of the table, its number in the batches. */
export function batchesOf({ children }: Table, wanted: readonly number[]): Batch[] {
  return children[0].data.map(({ length }, part) => {
    const vectors: Vector[] = [];
    for (const [i, column] of wanted.entries()) vectors[column] = children[i].data[part] as Vector;
    return { length, vectors };
  });
}
