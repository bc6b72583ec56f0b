/** The columns of AnnData's data frames and matrices, in the encodings of its on-disk format from 0.7 on. */
import { LimitError } from "@crcp/geometry";
import type { DataType, Vector } from "@crcp/table";
import {
  bitsOf,
  blank,
  cellAt,
  cellsOf,
  concat,
  counted,
  DataError,
  limits,
  quote,
  vectorOf,
} from "@crcp/table";
import { bool, dictionary, float, type IntType, int, Type, type TypedArray, utf8 } from "@uwdata/flechette";
import type { Dataset, Entity, Group, Hdf5, Ranges } from "./hdf5.js";

export interface Column {
  name: string;
  length: number;
  type: DataType;
  slice(start: number, end: number): Promise<Vector>;
}

/** HDF5's classes of types. */
const [INTEGER, FLOAT, ENUM] = [0, 1, 8];
/** The filters that the library has: deflate, shuffle, checksum, szip, n-bit and scale-offset. */
const LAST_FILTER = 6;
export const BATCH = 1 << 16;

export const damaged = (cause: string): DataError =>
  new DataError(`the .h5ad file is cut short or damaged: ${cause}`);

function typeOf({ type, size, signed }: Dataset): DataType {
  if (type === INTEGER) return int((8 * size) as IntType["bitWidth"], signed);
  if (type === FLOAT) return float(size === 8 ? 2 : 1);
  // Python writes booleans as an enumeration.
  return type === ENUM ? bool() : utf8();
}

/** A slash in a column's name has made a group of what stands before it. */
function childOf(entity: Entity | undefined, path: string): Entity | undefined {
  return path
    .split("/")
    .reduce((at, key) => (at?.kind === "group" ? at.children.get(key) : undefined), entity);
}

export class Columns {
  constructor(private readonly file: Hdf5) {}

  /** A data frame's columns, and its index, whose name may be empty. */
  async ofFrame(frame: Group): Promise<{ index?: Column; columns: Column[] }> {
    const { attrs } = frame;
    if (attrs["encoding-version"] === "0.3.0") {
      const names = cellsOf(await this.labels(childOf(frame, "columns")).read());
      const all = names.map((name, i) => this.column(String(name), childOf(frame, `column_${i}`)));
      const index = all[Number(attrs["df:index"] ?? -1)];
      return { index, columns: all.filter((column) => column !== index) };
    }
    const key = String(attrs._index ?? "_index");
    const names = [attrs["column-order"] ?? []].flat().map(String);
    const columns = names.map((name) => {
      const column = this.column(name, childOf(frame, name));
      // AnnData 0.7 keeps the categories apart from the codes.
      const categories = childOf(frame, `__categories/${name}`);
      return categories ? this.categorical(column, categories) : column;
    });
    // The index may also be one of the columns.
    const index = names.includes(key)
      ? undefined
      : this.column(key === "_index" ? "" : key, childOf(frame, key));
    return { index, columns };
  }

  /** The columns of a matrix are x, y and z, or numbered from 0 if there are more. */
  ofMatrix(matrix: Dataset): Column[] {
    const [, width = 0, ...more] = matrix.shape;
    return Array.from({ length: more.length > 0 ? 0 : Math.min(width, limits.columns + 1) }, (_, i) =>
      this.plain(width > 3 ? String(i) : "xyz"[i], matrix, [[i, i + 1]]),
    );
  }

  /** The entries of a mapping, by their keys. */
  async entries(mapping: Group): Promise<Map<string, Entity | undefined>> {
    if (mapping.attrs["encoding-version"] !== "0.2.0") return mapping.children;
    const keys = cellsOf(await this.labels(childOf(mapping, "keys")).read());
    return new Map(keys.map((key, i) => [String(key), childOf(mapping, `item_${i}`)]));
  }

  private column(name: string, entity: Entity | undefined): Column {
    if (entity?.kind !== "group") return this.plain(name, entity);
    const codes = childOf(entity, "codes");
    if (codes)
      return this.categorical(this.plain(name, codes), childOf(entity, "categories"), entity.attrs.ordered);
    const [values, mask] = ["values", "mask"].map((part) => this.plain(name, childOf(entity, part)));
    const slice = async (start: number, end: number): Promise<Vector> => {
      const missing = await mask.slice(start, end);
      return {
        ...(await values.slice(start, end)),
        ...blank(values.type, end - start, (i) => Boolean(cellAt(missing, i))),
      };
    };
    return { ...values, slice };
  }

  private plain(name: string, dataset: Entity | undefined, across: Ranges = []): Column {
    if (dataset?.kind !== "dataset" || dataset.shape.length === 0)
      throw damaged(`${quote(name)} is no array`);
    const type = typeOf(dataset);
    const slice = async (start: number, end: number): Promise<Vector> => {
      const filter = dataset.filters.find(({ id }) => id > LAST_FILTER);
      if (filter)
        throw new DataError(
          `the file is compressed with ${quote(filter.name)}; write it with gzip, or plain`,
        );
      const length = end - start;
      const values = length > 0 ? await this.file.slice(dataset, [[start, end], ...across]) : [];
      if (values?.length !== length) throw damaged(`${quote(name)} does not have one value for each row`);
      if (type.typeId === Type.Utf8) return vectorOf(Array.from<string>(values as string[]), "text");
      const stored =
        type.typeId === Type.Bool ? bitsOf(length, (i) => Boolean(values[i])) : (values as TypedArray);
      return { type, length, nullCount: 0, values: length > 0 ? stored : new Uint8Array(0) };
    };
    return { name, length: dataset.shape[0], type, slice };
  }

  private categorical(codes: Column, categories: Entity | undefined, ordered?: unknown): Column {
    const labels = this.labels(categories);
    const type = dictionary(labels.type, codes.type as IntType, Boolean(ordered));
    let known: Vector["dictionary"];
    const slice = async (start: number, end: number): Promise<Vector> => {
      known ??= { type: labels.type, data: [await labels.read()] };
      const keys = (await codes.slice(start, end)).values as Int32Array;
      if (keys.some((key) => key >= labels.length))
        throw damaged(`${quote(codes.name)} has a code with no category`);
      // The code -1 stands for no value.
      const vector = blank(type, keys.length, (i) => keys[i] < 0);
      return {
        ...vector,
        values: vector.nullCount > 0 ? keys.map((key) => (key < 0 ? key - key : key)) : keys,
        dictionary: known,
      };
    };
    return { ...codes, type, slice };
  }

  /** A list that is read whole. */
  private labels(entity: Entity | undefined): Column & { read(): Promise<Vector> } {
    const column = this.plain("a list of labels", childOf(entity, "values") ?? entity);
    const { length, slice } = column;
    const read = async (): Promise<Vector> => {
      if (length > limits.labels)
        throw new LimitError(`a column has more than ${counted(limits.labels, "label")}`);
      const parts: Vector[] = [];
      for (let start = 0; start < Math.max(length, 1); start += BATCH) {
        parts.push(await slice(start, Math.min(length, start + BATCH)));
      }
      return concat(parts);
    };
    return { ...column, read };
  }
}
