/** A table with geometries, in the form in which it is written back. */
import {
  type Batch,
  type Cell,
  type Context,
  cellsOf,
  type Dataset,
  fieldOf,
  type Geometry,
  looseCells,
  type ReferenceSystem,
  type Shapes,
  storedCrs,
  type Table,
  toDegrees,
  type Vector,
  vectorOf,
} from "@crcp/table";
import type { Feature } from "../formats/geojson.js";
import { withCoordinates } from "../shapes/points.js";
import { type Shape, toShape } from "./shape.js";
import { toWkb, toWkt } from "./well-known.js";

/** How an output holds geometries. */
export type Encoding = "WKT" | "WKB" | "GeoJSON";

export interface GivenBack extends Table {
  /** The columns that are written unless others are asked for, in their order. */
  given: number[];
  /** The last column, which has the geometries in the output's encoding. For GeoJSON its cells are features. */
  geometry: number;
  /** Their system. */
  crs: ReferenceSystem | undefined;
}

/**
 * The columns keep the numbers that they have in `data`.
 * @param inDegrees Whether Web Mercator and grads become degrees, as they must beside a file in degrees.
 */
export function givenBack(
  source: Table,
  shapes: Shapes,
  data: Pick<Dataset, "derivedColumns" | "geometries" | "geographic">,
  encoding: Encoding,
  context: Context,
  inDegrees = false,
): GivenBack {
  const located = withCoordinates(source, shapes, { ...context, raw: true });
  const geometry = located.columns.length;
  const { crs } = shapes.system;
  const isGeoJson = source.format === "GeoJSON";
  // Web Mercator goes into GeoJSON as degrees, unless it came from there.
  const isForWeb = encoding === "GeoJSON" && !isGeoJson && data.geographic && crs?.kind === "web-mercator";
  const convert = inDegrees || isForWeb ? toDegrees(crs) : undefined;
  /** Whether the file's own column is written as it is. */
  const isOwn = encoding === "WKB" && source.schema !== undefined && !shapes.visible && !convert;
  const type = encoding === "WKB" ? "binary" : "text";

  let warned = false;
  const shapeOf = (cell: Cell): Shape | undefined => {
    const shape = toShape(cell as Geometry, convert);
    if (cell && !shape && !warned) {
      warned = true;
      context.warn("curves, surfaces and faulty geometries are not given back as geometries");
    }
    return shape;
  };
  const encoded = (vectors: Vector[]): Vector => {
    if (isOwn) return vectors[geometry + 1];
    const all = cellsOf(vectors[geometry]).map(shapeOf);
    if (encoding !== "GeoJSON") {
      const spell = encoding === "WKT" ? toWkt : toWkb;
      return vectorOf(
        all.map((shape) => shape && spell(shape)),
        type,
      );
    }
    const features = (isGeoJson ? cellsOf(vectors[geometry + 1]) : []) as Feature[];
    return looseCells(
      all.map((shape, i) => ({ ...features[i], geometry: shape && { ...features[i]?.geometry, ...shape } })),
    );
  };
  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const isWanted = wanted.includes(geometry);
    const needed = wanted.filter((column) => !isOwn || column !== geometry);
    if (isWanted && (isOwn || isGeoJson)) needed.push(geometry + 1);
    for await (const batch of located.batches(needed)) {
      if (isWanted) batch.vectors[geometry] = encoded(batch.vectors);
      yield batch;
    }
  }

  const first = located.native?.coords[0] ?? 0;
  const isCoordinate = (column: number): boolean => column >= first && column < first + 3;
  // A format with geometries of its own needs no columns of their coordinates.
  const bare = isOwn || encoding === "GeoJSON";
  const given = [...located.columns.keys()].filter(
    (column) => !data.derivedColumns?.includes(column) && !(bare && isCoordinate(column)),
  );
  if (isOwn) given.splice(shapes.column, 0, geometry);
  else if (!shapes.visible && (encoding === "WKB" || (encoding === "WKT" && data.geometries === "shapes")))
    given.push(geometry);

  let name = isOwn ? source.columns[shapes.column] : "geometry";
  while (located.columns.includes(name)) name += "_";
  const field = isOwn ? source.schema?.fields[shapes.column] : fieldOf(name, type);
  const inSource = (column: number): number =>
    column === geometry ? shapes.column : column - 3 + +(column - 3 >= shapes.column);
  return {
    ...located,
    columns: [...located.columns, name],
    types: [...(located.types ?? []), type],
    schema: located.schema && field && { ...located.schema, fields: [...located.schema.fields, field] },
    batches,
    append: (format, added, kept) =>
      shapes.visible && !kept.some((column) => column >= first)
        ? source.append?.(format, added, kept)
        : isOwn && !kept.some(isCoordinate)
          ? source.append?.(format, added, kept.map(inSource))
          : undefined,
    given,
    geometry,
    crs: convert ? storedCrs({ crs, geographic: true }) : located.native?.crs,
  };
}
