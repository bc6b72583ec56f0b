/** Tables that a program already holds. */
import { OptionError } from "@crcp/geometry";
import {
  type Batch,
  type Cell,
  concat,
  looseCells,
  numberVector,
  type Schema,
  type Table,
  type Vector,
} from "@crcp/table";

// The public types name none of flechette's, whose declarations fail a strict program's check.

/** A table of Arrow's layout, such as flechette's `Table`. */
export interface ArrowTable {
  schema: { fields: readonly { name: string }[] };
  children: readonly { data: readonly { length: number }[] }[];
}

/** A reader's own table, which gives its columns on demand. */
export interface LazyTable {
  columns: readonly string[];
  batches(wanted: readonly number[]): AsyncIterable<object>;
}

/** An array or a typed array for each column's name. */
export type Columns = Readonly<Record<string, ArrayLike<Cell>>>;

export function tableIn(given: LazyTable | ArrowTable | Columns): Table {
  if (typeof (given as Table).batches === "function") return given as Table;
  const isArrow =
    Array.isArray((given as ArrowTable).schema?.fields) && Array.isArray((given as ArrowTable).children);
  const { schema, children } = isArrow
    ? (given as { schema: Schema; children: { data: Vector[] }[] })
    : { schema: undefined, children: Object.values(given as Columns).map(columnOf) };
  const columns = schema?.fields.map(({ name }) => name) ?? Object.keys(given);
  const lengthsOf = ({ data }: ArrowTable["children"][number]): number[] => data.map(({ length }) => length);
  const counts = children.map((child) => lengthsOf(child).reduce((sum, length) => sum + length, 0));
  if (columns.length === 0 || counts.some((count) => count !== counts[0])) {
    throw new OptionError("a table needs at least one column, and all of one length");
  }
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const own = lengthsOf(children[wanted[0] ?? 0]);
    const isAligned = wanted.every((column) => String(lengthsOf(children[column])) === String(own));
    for (const [part, length] of (isAligned ? own : [counts[0]]).entries()) {
      const vectors: Vector[] = [];
      for (const column of wanted)
        vectors[column] = isAligned ? children[column].data[part] : concat(children[column].data);
      if (length > 0) yield { length, vectors };
    }
  }
  return {
    format: "table",
    columns: columns.map((name) => name.trim()),
    schema,
    rowCount: counts[0],
    rereadable: true,
    batches,
  };
}

function columnOf(values: ArrayLike<Cell>): { data: Vector[] } {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
    throw new OptionError(
      "a source is a path, bytes, a stream, an Arrow table, or an object with an array for each column",
    );
  }
  return { data: [values instanceof Float64Array ? numberVector(values) : looseCells(Array.from(values))] };
}
