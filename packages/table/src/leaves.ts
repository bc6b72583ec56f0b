/** Nested fields as columns of their own: those of a struct are `a.b`, and the items of a list `a.0` and `a.1`. */
import type { Field } from "@uwdata/flechette";
import { matches } from "./names.js";
import type { Batch, Table } from "./table.js";
import { counting, take } from "./vectors/take.js";
import { isNull, itemsAt, TYPE, type Vector } from "./vectors/vector.js";

interface Leaf {
  field: Field;
  /** The column that holds it, and then the child or item at each level. */
  path: number[];
}

/** A fixed list of more items is no position. */
const MOST_ITEMS = 3;

/** @param named The names that the options use. A field of such a name stays whole, and any list gives such items. */
export function withLeaves(table: Table, named: readonly string[]): Table {
  const { schema, shapes, native, serial, frames } = table;
  if (!schema?.fields.some(({ type }) => "children" in type)) return table;
  const leavesOf = (leaf: Leaf): Leaf[] => {
    const { name, type, metadata } = leaf.field;
    const inside = (child: Field, key: string | number, step: number): Leaf[] =>
      leavesOf({ field: { ...child, nullable: true, name: `${name}.${key}` }, path: [...leaf.path, step] });
    const isGeometry = metadata?.get("ARROW:extension:name")?.startsWith("geoarrow.");
    if (!("children" in type) || isGeometry || matches(name, named).length > 0) return [leaf];
    if (type.typeId === TYPE.Struct)
      return type.children.flatMap((child, i) => inside(child, child.name.trim(), i));
    if (type.typeId === TYPE.Union || type.typeId === TYPE.RunEndEncoded) return [leaf];
    const [item] = type.children;
    if (type.typeId === TYPE.FixedSizeList && type.stride <= MOST_ITEMS && item.type.typeId !== type.typeId) {
      return [...counting(0, type.stride)].flatMap((i) => inside(item, i, i));
    }
    const asked = named.flatMap(
      (other) => (other.startsWith(name) && /^\.(\d+)$/.exec(other.slice(name.length))?.[1]) || [],
    );
    return [leaf, ...[...new Set(asked)].flatMap((i) => inside(item, i, Number(i)))];
  };
  const leaves = schema.fields.flatMap((field, column) => {
    const leaf = { field: { ...field, name: table.columns[column] }, path: [column] };
    return column === shapes?.column ? [leaf] : leavesOf(leaf);
  });
  const moved = (column: number): number => leaves.findIndex(({ path }) => path[0] === column);
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    for await (const batch of table.batches([...new Set(wanted.map((column) => leaves[column].path[0]))])) {
      const vectors: Vector[] = [];
      for (const column of wanted) {
        const [top, ...steps] = leaves[column].path;
        vectors[column] = steps.reduce(childOf, batch.vectors[top]);
      }
      yield { ...batch, vectors };
    }
  }
  return {
    ...table,
    columns: leaves.map(({ field }) => field.name),
    schema: { ...schema, fields: leaves.map(({ field }) => field) },
    shapes: shapes && { ...shapes, column: moved(shapes.column) },
    native: native && { ...native, coords: native.coords.map(moved), places: native.places?.map(moved) },
    serial: serial === undefined ? serial : moved(serial),
    frames: frames?.map((frame) => ({ ...frame, column: moved(frame.column) })),
    append: undefined,
    batches,
  };
}

function childOf(parent: Vector, step: number): Vector {
  const { type, length, nullCount, children = [] } = parent;
  const isStruct = type.typeId === TYPE.Struct;
  if (isStruct && nullCount === 0) return children[step];
  const indices = counting(0, length).map((i) => {
    if (isNull(parent, i)) return -1;
    const [start, end] = isStruct ? [i - step, Infinity] : itemsAt(parent, i);
    return start + step < end ? start + step : -1;
  });
  return take(children[isStruct ? step : 0], indices);
}
