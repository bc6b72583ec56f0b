/** From a table with geometries to one with coordinates: points as they are, and polygons as their centroids. */
import {
  type Cell,
  type Context,
  cellsOfRow,
  counted,
  DataError,
  fold,
  fromRows,
  limits,
  namedColumns,
  option,
  type Row,
  rowsOf,
  Several,
  type Shapes,
  Skip,
  type Table,
} from "@crcp/table";
import { centroidOf } from "./centroid.js";
import { type Geometry, GeometryError, pointsIn, polygonsIn } from "./geometry.js";

const NOT_A_POINT = new Skip("the geometry is not a point", true);
const NO_GEOMETRY = new Skip("no geometry", true);
const POLYGON = new Skip(
  `the geometry is a polygon, not a point; ${option("centroids", true)} takes its centroid`,
  true,
);
const GLOBE = ["lon", "lat", "altitude"];
const PLANE = ["x", "y", "z"];

export function withCoordinates(table: Table, shapes: Shapes, context: Context): Table {
  const { options } = context;
  const { system } = shapes;
  const others = [...table.columns.keys()].filter((column) => shapes.visible || column !== shapes.column);
  const names = others.map((column) => table.columns[column]);
  const taken = new Set(names.map(fold));
  const namesFor = (own: string[]): string[] =>
    own.some((name) => taken.has(name)) ? own.map((name) => `geometry.${name}`) : own;
  const named = new Set(namedColumns(options).map(fold));
  const isNamed = (own: string[]): boolean => namesFor(own).some((name) => named.has(fold(name)));
  // Where the system is a guess, the options may call the coordinates by either set of names.
  const onGlobe = system.inferred
    ? isNamed(GLOBE) || (!isNamed(PLANE) && (options.geographic || system.geographic))
    : system.geographic;
  const own = namesFor(onGlobe ? GLOBE : PLANE);
  // A column that the user can see keeps its number.
  const first = shapes.visible ? names.length : 0;
  const place = [first, first + 1, first + 2];
  const moved = (column: number): number => others.indexOf(column) + (shapes.visible ? 0 : 3);
  const sourceOf = (column: number): number => others[column < first ? column : column - 3];
  const overruled = (): boolean => system.inferred && options.geographic === false && system.geographic;
  const columns = shapes.visible ? [...names, ...own] : [...own, ...names];
  let read: Locator | undefined;

  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const targets = wanted.filter((column) => column < columns.length && !place.includes(column));
    const sources = targets.map(sourceOf);
    const copy = (cells: readonly Cell[], row: Cell[]): Cell[] => {
      for (let i = 0; i < targets.length; i++) row[targets[i]] = cells[sources[i]];
      return row;
    };
    const located = context.raw || targets.length < wanted.length;
    if (located && system.notice && options.geographic === undefined) context.notice(system.notice);
    const locator = new Locator(shapes, context, wanted.length, (cells, [x, y, z], geometry) => {
      const row = first === 0 ? [x, y, z] : Object.assign([], { [first]: x, [first + 1]: y, [first + 2]: z });
      if (context.raw) row[columns.length] = geometry;
      return copy(cells, row as Cell[]);
    });
    if (located) read = locator;
    for await (const batch of rowsOf(table, located ? [...new Set([shapes.column, ...sources])] : sources)) {
      yield located ? locator.add(batch) : batch.map((row) => (Array.isArray(row) ? copy(row, []) : row));
    }
    yield* locator.end();
  }
  return {
    ...table,
    shapes: undefined,
    schema: undefined,
    append: undefined,
    get derived() {
      return shapes.visible || !read ? place : read.hasHeights ? undefined : place.slice(2);
    },
    get geometries() {
      return shapes.visible ? "column" : read?.onlyPoints ? "points" : "shapes";
    },
    serial: table.serial === undefined ? undefined : moved(table.serial),
    columns,
    types: columns.map((_, i) => (place.includes(i) ? "number" : table.types?.[sourceOf(i)])),
    native: {
      coords: place.slice(0, 2),
      places: shapes.visible ? [...place, shapes.column] : place,
      geographic: system.geographic,
      get crs() {
        return overruled() ? undefined : system.crs;
      },
    },
    batches: fromRows(rows),
  };
}

/**
 * Gives each row its position. Unless the options say, polygons count only in a file with no points, so their
 * rows are held back until a point shows up or the file ends.
 */
class Locator {
  /** Whether each geometry so far is no more than one position. */
  onlyPoints = true;
  hasHeights = false;
  private centroids: boolean | undefined;
  private held: Row[] = [];
  private faulty: Skip | undefined;
  private polygons = 0;
  private row = 0;

  constructor(
    private readonly shapes: Shapes,
    private readonly context: Context,
    private readonly width: number,
    private readonly rowAt: (
      cells: readonly Cell[],
      position: readonly unknown[],
      geometry?: Geometry,
    ) => Cell[],
  ) {
    this.centroids = context.options.centroids;
  }

  add(batch: readonly Row[]): Row[] {
    const undecided = this.centroids === undefined;
    let rows: Row[] = undecided ? this.held : [];
    for (const row of batch) {
      this.row++;
      const located = Array.isArray(row) ? this.locate(row) : row;
      if (rows === this.held && this.centroids === false) rows = this.withoutPolygons();
      rows.push(located);
    }
    if (rows !== this.held) return rows;
    if (rows.length * this.width <= limits.heldCells) return [];
    this.centroids = true;
    this.held = [];
    return rows;
  }

  *end(): Generator<Row[]> {
    yield this.held;
    if (this.polygons > 0) this.context.notice(`took the centroid of ${counted(this.polygons, "polygon")}`);
  }

  private withoutPolygons(): Row[] {
    const rows = this.held.map((row) => (row instanceof Skip ? row : POLYGON.with(cellsOfRow(row))));
    this.held = [];
    this.polygons = 0;
    return rows;
  }

  private locate(cells: readonly Cell[]): Row {
    let found: unknown[][] | Skip;
    let geometry: Geometry | undefined;
    try {
      geometry = this.shapes.read(cells[this.shapes.column]);
      found = geometry ? this.positionsOf(geometry) : NO_GEOMETRY;
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      this.faulty ??= new Skip(error.message, true);
      found = this.faulty;
    }
    if (found instanceof Skip) return this.context.raw ? found.with(this.rowAt(cells, [], geometry)) : found;
    this.hasHeights ||= found[0].length > 2;
    if (found.length === 1) return this.rowAt(cells, found[0], geometry);
    return new Several(found.map((position) => this.rowAt(cells, position, geometry)));
  }

  private positionsOf(geometry: Geometry): unknown[][] | Skip {
    const { type, coordinates } = geometry;
    const plain = type === "Point" && Array.isArray(coordinates) && coordinates.length > 0;
    if (!plain || coordinates.length > 3) this.onlyPoints = false;
    const points = plain ? [coordinates] : pointsIn(geometry);
    if (points.length > 0) {
      this.centroids ??= false;
      if (this.centroids && !this.context.options.centroids) {
        throw new DataError(
          `row ${this.row} is the first point, after ${counted(this.polygons, "polygon")}; ${option("centroids", true)} takes both, and ${option("centroids", false)} only the points`,
        );
      }
      return points;
    }
    const polygons = polygonsIn(geometry);
    if (polygons.length === 0) return /Point|^(Multi)?Polygon/.test(type) ? NO_GEOMETRY : NOT_A_POINT;
    if (this.centroids === false) return POLYGON;
    this.polygons++;
    return [centroidOf(polygons, this.context.options.geographic !== false && this.shapes.system.geographic)];
  }
}
