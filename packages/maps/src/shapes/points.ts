/** From a table with a column of geometries to one with columns of coordinates. */
import {
  type Batch,
  type Context,
  fieldOf,
  fold,
  looseCells,
  namedColumns,
  numberVector,
  type Shapes,
  type Table,
  take,
  toDegrees,
  type Vector,
} from "@crcp/table";
import { Locator } from "./locator.js";

const GLOBE = ["lon", "lat", "altitude"];
const PLANE = ["x", "y", "z"];

/** Two vectors stand past the columns: each entry's geometry, and the cell that it was read from. */
export function withCoordinates(table: Table, shapes: Shapes, context: Context): Table {
  const { options } = context;
  const { system, visible } = shapes;
  const others = [...table.columns.keys()].filter((column) => visible || column !== shapes.column);
  const taken = new Set(others.map((column) => fold(table.columns[column])));
  const namesFor = (own: string[]): string[] =>
    own.some((name) => taken.has(name)) ? own.map((name) => `geometry.${name}`) : own;
  const named = new Set(namedColumns(options).map(fold));
  const isNamed = (own: string[]): boolean => namesFor(own).some((name) => named.has(fold(name)));
  // Where the system is a guess, the options may call the coordinates by either set of names.
  const inDegrees = system.inferred
    ? isNamed(GLOBE) || (!isNamed(PLANE) && (options.geographic || system.geographic))
    : system.geographic && !toDegrees(system.crs);
  const own = namesFor(inDegrees ? GLOBE : PLANE);
  // A column that the user can see keeps its number.
  const first = visible ? others.length : 0;
  const place = [first, first + 1, first + 2];
  /** By column, that of `table`; or −1 for x, −2 for y and −3 for z. */
  const sources = visible ? [...others, -1, -2, -3] : [-1, -2, -3, ...others];
  const moved = (column: number): number => sources.indexOf(column);
  const columns = sources.map((source) => table.columns[source] ?? own[-1 - source]);
  const whole = columns.length;
  let read: Locator | undefined;

  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const copied = wanted.filter((column) => sources[column] >= 0);
    const isLocated = wanted.some((column) => sources[column] < 0 || column === whole);
    const locator = isLocated ? new Locator(shapes, context, wanted.includes(whole)) : undefined;
    read = locator ?? read;
    const needed = new Set(copied.map((column) => sources[column]));
    if (isLocated || wanted.includes(whole + 1)) needed.add(shapes.column);
    for await (const batch of table.batches([...needed])) {
      const located = locator?.locate(batch);
      const entries = located?.entries;
      const vectors: Vector[] = [];
      for (const column of wanted) {
        const source = sources[column] ?? shapes.column;
        if (located && column === whole) vectors[column] = looseCells(located.geometries);
        else if (located && source < 0) vectors[column] = numberVector(located.axes[-1 - source]);
        else vectors[column] = entries ? take(batch.vectors[source], entries) : batch.vectors[source];
      }
      const { skips } = located ?? batch;
      yield {
        length: entries?.length ?? batch.length,
        vectors,
        skips,
        continues: located?.continues,
        lines: batch.lines,
      };
    }
    locator?.end();
  }
  const { schema } = table;
  return {
    ...table,
    columns,
    schema: schema && {
      ...schema,
      fields: sources.map((source, i) => schema.fields[source] ?? fieldOf(columns[i], "number")),
    },
    types: sources.map((source) => (source < 0 ? "number" : table.types?.[source])),
    shapes: undefined,
    append: undefined,
    get derived() {
      const added = visible || !read ? place : read.hasHeights ? [] : place.slice(2);
      const all = [...added, ...(table.derived ?? []).map(moved)];
      return all.length > 0 ? all : undefined;
    },
    get geometries() {
      return visible ? "column" : read?.onlyPoints ? "points" : "shapes";
    },
    serial: table.serial === undefined ? undefined : moved(table.serial),
    frames: table.frames?.map((frame) => ({ ...frame, column: moved(frame.column) })),
    hidden: {
      shapes: options.shapes && !options.centroids && (!options.coords || isNamed(own)) ? whole : undefined,
      segments: table.hidden?.segments === undefined ? undefined : moved(table.hidden.segments),
    },
    native: {
      coords: place.slice(0, system.crs?.geocentric ? 3 : 2),
      places: visible ? [...place, shapes.column] : place,
      geographic: system.geographic,
      get crs() {
        return system.inferred && options.geographic === false ? undefined : system.crs;
      },
      get unit() {
        return system.unit ?? (system.crs?.kind === "other" ? system.crs.unit?.name : undefined);
      },
    },
    batches,
  };
}
