/** The columns of AnnData's data frames and matrices, in the encodings of its on-disk format from 0.7 on. */
import { LimitError } from "@crcp/geometry";
import type { Cell } from "@crcp/table";
import { counted, DataError, limits, quote } from "@crcp/table";
import type { Dataset, Entity, Group, Hdf5, Ranges } from "./hdf5.js";

export interface Column {
  name: string;
  length: number;
  /** Whether it holds 32-bit floats. */
  single?: boolean;
  slice(start: number, end: number): Promise<ArrayLike<Cell>>;
}

/** HDF5's classes of types. */
const [FLOAT, ENUM] = [1, 8];
/** The filters that the library has: deflate, shuffle, checksum, szip, n-bit and scale-offset. */
const LAST_FILTER = 6;
const BATCH = 1 << 15;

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
      const names = await this.all(childOf(frame, "columns"));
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
    const keys = await this.all(childOf(mapping, "keys"));
    return new Map(keys.map((key, i) => [String(key), childOf(mapping, `item_${i}`)]));
  }

  private column(name: string, entity: Entity | undefined): Column {
    if (entity?.kind !== "group") return this.plain(name, entity);
    const codes = childOf(entity, "codes");
    if (codes) return this.categorical(this.plain(name, codes), childOf(entity, "categories"));
    const [values, mask] = ["values", "mask"].map((part) => this.plain(name, childOf(entity, part)));
    const slice = async (start: number, end: number): Promise<Cell[]> => {
      const missing = await mask.slice(start, end);
      return Array.from(await values.slice(start, end), (value, i) => (missing[i] ? null : value));
    };
    return { ...values, slice };
  }

  private plain(name: string, dataset: Entity | undefined, across: Ranges = []): Column {
    if (dataset?.kind !== "dataset" || dataset.shape.length === 0)
      throw new Error(`${quote(name)} is no array`);
    const { shape, type, size, filters } = dataset;
    const slice = async (start: number, end: number): Promise<ArrayLike<Cell>> => {
      const filter = filters.find(({ id }) => id > LAST_FILTER);
      if (filter)
        throw new DataError(
          `the file is compressed with ${quote(filter.name)}; write it with gzip, or plain`,
        );
      const values = await this.file.slice(dataset, [[start, end], ...across]);
      if (values?.length !== end - start)
        throw new Error(`${quote(name)} does not have one value for each row`);
      // Python writes booleans as an enumeration.
      return type === ENUM ? Array.from(values, Boolean) : values;
    };
    return { name, length: shape[0], single: type === FLOAT && size === 4, slice };
  }

  private categorical(codes: Column, categories: Entity | undefined): Column {
    let known: Cell[] | undefined;
    const slice = async (start: number, end: number): Promise<Cell[]> => {
      known ??= await this.all(categories);
      const labels = known;
      return Array.from(await codes.slice(start, end), (code) => {
        if (Number(code) >= labels.length)
          throw new Error(`${quote(codes.name)} has a code with no category`);
        // The code -1 stands for no value.
        return labels[Number(code)];
      });
    };
    return { ...codes, slice };
  }

  private async all(entity: Entity | undefined): Promise<Cell[]> {
    const { length, slice } = this.plain("a list of labels", childOf(entity, "values") ?? entity);
    if (length > limits.labels)
      throw new LimitError(`a column has more than ${counted(limits.labels, "label")}`);
    const labels: Cell[] = [];
    for (let start = 0; start < length; start += BATCH) {
      for (const label of Array.from(await slice(start, Math.min(length, start + BATCH)))) labels.push(label);
    }
    return labels;
  }
}
