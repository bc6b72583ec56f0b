/** Gives each geometry its position: a point's own, and that of a line or a polygon as the options and the map allow. */
import { msg, option } from "@crcp/geometry/internal";
import {
  type Batch,
  type Context,
  cellAt,
  counted,
  DataError,
  type Geometry,
  nameOfCrs,
  quote,
  type Shapes,
  Skip,
  spansOf,
  toDegrees,
  type Vector,
} from "@crcp/table";
import { centroidOf } from "./centroid.js";
import { Edges } from "./edges.js";
import { GeometryError, joinParts, partsIn } from "./geometry.js";

const NO_GEOMETRY = new Skip("no geometry", true);
const CURVE = new Skip("the geometry is a curve or a surface, which is not read", true);
const notAPoint = (kind: string): Skip =>
  new Skip(
    msg`the geometry is a ${kind}, not a point; ${option("centroids", true)} takes its centroid`,
    true,
  );
const [LINE, POLYGON] = ["line", "polygon"].map(notAPoint);
/** A point of x and y in well-known binary: the byte order 1, the type 1 and two doubles. */
const POINT_BYTES = 21;

/** A batch has an entry for each row, and further ones for the further points of a MultiPoint. */
export interface Located extends Pick<Batch, "skips" | "continues"> {
  axes: Float64Array[];
  /** Set if there are further entries: the row of the batch that each entry is from. */
  entries?: Int32Array;
  /** By entry, if they are wanted: each geometry as it is, or for the option `shapes` each that is not a point. */
  geometries: (Geometry | undefined)[];
}

export class Locator {
  /** Whether each geometry so far is no more than one position. */
  onlyPoints = true;
  hasHeights = false;
  private readonly isMap: boolean;
  private readonly onGlobe: boolean;
  private readonly edges: Edges | undefined;
  /** Set until a position shows that a system which is not known is not one of degrees. */
  private inDoubt: boolean;
  private faulty: Skip | undefined;
  private readonly centroids = { line: 0, polygon: 0 };
  private row = 0;
  /** The latest line or polygon, for the option `shapes`. */
  private shape: Geometry | undefined;

  constructor(
    private readonly shapes: Shapes,
    private readonly context: Context,
    private readonly keepsGeometries: boolean,
  ) {
    const { options, raw } = context;
    const { crs, geographic, inferred, notice } = shapes.system;
    this.onGlobe = options.geographic ?? geographic;
    this.isMap = this.onGlobe || (crs !== undefined && !inferred);
    // That is a code which is not listed, or a globe that is not the Earth.
    const isUnknown = crs?.kind === "other" && !crs.unit && (!crs.stated || crs.definition !== undefined);
    this.inDoubt = isUnknown && !raw && options.geographic === undefined;
    if (options.shapes && !options.centroids && !raw) {
      this.edges = new Edges(shapes, this.onGlobe, this.onGlobe ? toDegrees(crs) : undefined);
    }
    if (notice && options.geographic === undefined) context.choice(notice, "no-system");
  }

  locate({ length, vectors, skips: given }: Batch): Located {
    const vector = vectors[this.shapes.column];
    const axes = [0, 1, 2].map(() => new Float64Array(length).fill(Number.NaN));
    const [xs, ys, zs] = axes;
    const skips = given ? [...given] : [];
    const geometries: Located["geometries"] = this.keepsGeometries ? Array(length).fill(undefined) : [];
    const further = new Map<number, number[][]>();
    const { raw } = this.context;
    const spans = this.shapes.isWkb && !(raw && this.keepsGeometries) ? spansOf(vector) : undefined;
    const view = spans && new DataView(spans.bytes.buffer, spans.bytes.byteOffset, spans.bytes.length);
    for (let i = 0; i < length; i++) {
      this.row++;
      if (skips[i]) continue;
      const at = spans ? spans.starts[i] : 0;
      if (
        view &&
        spans.ends[i] - at === POINT_BYTES &&
        view.getUint8(at) === 1 &&
        view.getUint32(at + 1, true) === 1
      ) {
        xs[i] = view.getFloat64(at + 5, true);
        ys[i] = view.getFloat64(at + 13, true);
        if (Number.isNaN(xs[i])) skips[i] = NO_GEOMETRY;
        continue;
      }
      const found = this.read(vector, i, geometries);
      if (found instanceof Skip) skips[i] = found;
      else {
        const first = found[0];
        xs[i] = first[0];
        ys[i] = first[1];
        if (first.length > 2) zs[i] = first[2];
        this.hasHeights ||= first.length > 2;
        if (found.length > 1 && !raw) further.set(i, found);
      }
    }
    if (this.inDoubt) this.checkUnknownSystem(xs, ys);
    const located = { axes, geometries, skips: skips.length > 0 ? skips : undefined };
    return further.size === 0 ? located : withFurther(located, further);
  }

  end(): void {
    for (const [kind, count] of Object.entries(this.centroids)) {
      if (count > 0) this.context.notice(`took the centroid of ${counted(count, kind)}`);
    }
  }

  private read(vector: Vector, i: number, geometries: Located["geometries"]): number[][] | Skip {
    const { raw } = this.context;
    try {
      const geometry = this.shapes.read(cellAt(vector, i));
      if (raw && this.keepsGeometries) geometries[i] = geometry;
      this.shape = undefined;
      const found = geometry ? this.positionsOf(geometry) : NO_GEOMETRY;
      if (this.shape && this.keepsGeometries) geometries[i] = this.shape;
      return found;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (!(error instanceof GeometryError)) {
        throw new DataError(msg`row ${this.row}: ${error.text}`, { row: this.row, code: error.code });
      }
      this.faulty ??= new Skip(error.text, true);
      return this.faulty;
    }
  }

  private positionsOf(geometry: Geometry): number[][] | Skip {
    const at = geometry.coordinates as number[];
    const isPlain = geometry.type === "Point" && Array.isArray(at) && at.length <= 3;
    if (isPlain && typeof at[0] === "number" && typeof at[1] === "number" && at[2] !== null) return [at];
    this.onlyPoints &&= isPlain && at.length > 0;
    const parts = partsIn(geometry);
    const { points, lines, polygons, curve } = parts;
    const { centroids = this.context.raw } = this.context.options;
    const kind = polygons.length > 0 ? "polygon" : lines.length > 0 ? "line" : undefined;
    if (!kind && !curve) return points.length > 0 ? points : NO_GEOMETRY;
    if (centroids === false)
      return points.length > 0 ? points : curve ? CURVE : kind === "line" ? LINE : POLYGON;
    if (curve && !centroids && (this.isMap || this.edges)) {
      throw new DataError(
        msg`the geometry is a ${quote(curve)}, which is not read; convert it to lines or polygons, or leave such rows out with ${option("centroids", false)}`,
      );
    }
    if (curve || !kind) return CURVE;
    if (this.edges) {
      this.shape = joinParts(this.edges.of(parts));
      const path = polygons[0]?.[0] ?? lines[0];
      // Any corner may stand for it, but 0,0 is taken for a failed fix.
      return [path.find(([x, y]) => x !== 0 || y !== 0) ?? path[0]];
    }
    if (!centroids && this.isMap) {
      const flat = this.shapes.system.inferred
        ? msg`; if it is no map, add ${option("geographic", false)}`
        : "";
      throw new DataError(
        msg`the geometry is a ${kind}, and on a map its centroid is not where it is; ${option("centroids", true)} takes the centroids all the same, and ${option("centroids", false)} only the points${flat}`,
        { code: "not-a-point" },
      );
    }
    if (!centroids && kind === "line") return points.length > 0 ? points : LINE;
    this.centroids[kind]++;
    return [centroidOf(parts, this.onGlobe && !toDegrees(this.shapes.system.crs))];
  }

  private checkUnknownSystem(xs: Float64Array, ys: Float64Array): void {
    const { crs } = this.shapes.system;
    if (!crs || xs.every(Number.isNaN)) return;
    this.inDoubt = false;
    if (xs.some((x, i) => Math.abs(x) > 360 || Math.abs(ys[i]) > 90)) return;
    throw new DataError(
      msg`the reference system ${nameOfCrs(crs)} is none that is known on Earth, and its numbers may be degrees; ${option("geographic", true)} measures them on the globe, and ${option("geographic", false)} flat`,
    );
  }
}

/** @param several By row, all the points of those rows that have more than one. */
function withFurther({ axes, geometries, skips }: Located, several: Map<number, number[][]>): Located {
  const rows: number[] = [];
  const ranks: number[] = [];
  for (let row = 0; row < axes[0].length; row++) {
    for (let rank = 0; rank < (several.get(row)?.length ?? 1); rank++) ranks[rows.push(row) - 1] = rank;
  }
  return {
    entries: Int32Array.from(rows),
    continues: Uint8Array.from(ranks, Math.sign),
    axes: axes.map((values, axis) =>
      Float64Array.from(
        rows,
        (row, i) => (ranks[i] ? several.get(row)?.[ranks[i]][axis] : values[row]) ?? Number.NaN,
      ),
    ),
    geometries: rows.map((row) => geometries[row]),
    skips: skips && rows.map((row) => skips[row]),
  };
}
