/**
 * The shapes nearest to points. One tree of boxes holds the polygons' insides, and another all edges. Space O(n) for
 * n corners. A point takes O(log n) steps where edges are short and spread out, and O(n) at worst.
 */
import { grown, PairList } from "@crcp/core/internal";
import { LimitError, lp, type Metric, type PairColumns, PointsError, UnsupportedError } from "@crcp/geometry";
import {
  checkOptions,
  DistanceKernel,
  msg,
  option,
  PointSet,
  type Schema,
  show,
} from "@crcp/geometry/internal";
import { KdTreeBuilder } from "@crcp/kd-tree/internal";
import { BoxTree } from "./box-tree.js";
import { readGeometries, type ShapeInput } from "./geometries.js";
import { GlobeEdges } from "./globe-edges.js";
import { Insides } from "./insides.js";
import { NearestShapes } from "./nearest-shapes.js";
import { PlaneEdges } from "./plane-edges.js";

export interface ShapeOptions {
  /** How many: the shapes for each point in `nearest`, and the pairs in all in `closestPairs`. */
  k?: number;
  /** Only shapes at most this far away count. */
  maxDistance?: number;
}

/** Pairs of a point `a` and a shape `b`, by their input positions. */
export interface ShapePairs extends PairColumns {
  /** For each pair, the x and y of the shape's point that is nearest. Inside a polygon, that is the point itself. */
  coords: Float64Array;
}

export interface ShapeIndex {
  /** The number of shapes, with the empty ones. */
  readonly size: number;
  /**
   * The `k` nearest shapes (default 1) of each point, by `a`, distance and `b`. Where there are fewer, `b` is −1,
   * `distance` is `Infinity` and `coords` are `NaN`.
   * @param coords The x and y of each point.
   */
  nearest(coords: ArrayLike<number>, options?: ShapeOptions): ShapePairs;
  /** The `k` closest pairs (default 1), by distance, `a` and `b`. With `maxDistance` and no `k`, all within it. */
  closestPairs(coords: ArrayLike<number>, options?: ShapeOptions): ShapePairs;
}

const OPTIONS: Schema<ShapeOptions> = { k: { kind: "count" }, maxDistance: { kind: "number" } };
/** At 32 bytes a pair, a result stays within 4 GiB. */
const MOST_PAIRS = 2 ** 27;

/**
 * Indexes GeoJSON points, lines and polygons. Edges are straight in the coordinates, as for `polygon`.
 * A geometry that is empty or null keeps its position, and is near nothing.
 * @param options `metric` is `lp(2)`, the default, `greatCircle()` or `wgs84()`.
 */
export function indexShapes(geometries: Iterable<ShapeInput>, options?: { metric?: Metric }): ShapeIndex {
  checkOptions(options, { metric: { kind: "other" } }, "indexShapes");
  const metric = options?.metric ?? lp(2);
  if (
    metric.kind !== "great-circle" &&
    metric.kind !== "wgs84" &&
    !(metric.kind === "lp" && metric.p === 2)
  ) {
    const name = metric.kind === "lp" ? `lp(${metric.p})` : (metric.kind ?? show(metric));
    throw new UnsupportedError(
      msg`lines and polygons are measured in a straight line or along the globe, but ${option("metric")} is ${name}`,
    );
  }
  return new Shapes(geometries, new DistanceKernel(metric, 2));
}

class Shapes implements ShapeIndex {
  readonly size: number;
  private readonly insides: BoxTree;
  private readonly edges: BoxTree;

  constructor(
    inputs: Iterable<ShapeInput>,
    private readonly kernel: DistanceKernel,
  ) {
    const onGlobe = kernel.globe !== undefined;
    const geometries = readGeometries(inputs, onGlobe);
    this.size = geometries.size;
    this.insides = new BoxTree(new DistanceKernel(lp(2), 2), new Insides(geometries, onGlobe));
    this.edges = new BoxTree(
      kernel,
      onGlobe ? new GlobeEdges(geometries, kernel) : new PlaneEdges(geometries),
    );
  }

  nearest(coords: ArrayLike<number>, options?: ShapeOptions): ShapePairs {
    checkOptions(options, OPTIONS, "nearest");
    const { k = 1, maxDistance = Infinity } = options ?? {};
    const points = this.pointsAt(coords);
    const pairs = emptyPairs(k === Infinity ? k : points.size * k);
    const order: number[] = [];
    this.search(points, k, maxDistance, (a, found) => {
      order.length = found.count;
      for (let slot = 0; slot < found.count; slot++) order[slot] = slot;
      if (found.count > 1) order.sort(found.compare);
      for (let rank = 0; rank < k; rank++) {
        const i = a * k + rank;
        pairs.a[i] = a;
        if (rank >= found.count) continue;
        const slot = order[rank];
        pairs.b[i] = found.shapes[slot];
        pairs.distance[i] = found.distances[slot];
        pairs.coords[2 * i] = found.coords[2 * slot];
        pairs.coords[2 * i + 1] = found.coords[2 * slot + 1];
      }
    });
    return pairs;
  }

  closestPairs(coords: ArrayLike<number>, options?: ShapeOptions): ShapePairs {
    checkOptions(options, OPTIONS, "closestPairs");
    const { maxDistance = Infinity, k = options?.maxDistance === undefined ? 1 : Infinity } = options ?? {};
    const points = this.pointsAt(coords);
    if (k >= points.size) return this.sortedPairs(points, k, maxDistance);
    // Only the k points with the nearest shapes can be in the k closest pairs.
    const firsts = new PairList();
    this.search(points, 1, maxDistance, (a, found) => {
      if (found.count > 0) firsts.push(a, 0, found.distances[0]);
    });
    firsts.sort(0, firsts.count);
    const chosen = firsts.a.slice(0, Math.min(k, firsts.count)).sort();
    const few = Float64Array.from(
      { length: 2 * chosen.length },
      (_, i) => coords[2 * chosen[i >> 1] + (i & 1)],
    );
    const pairs = this.sortedPairs(
      this.pointsAt(few),
      k,
      firsts.count < k ? maxDistance : firsts.lengths[k - 1],
    );
    return { ...pairs, a: pairs.a.map((i) => chosen[i]) };
  }

  /** The first k of all pairs within a distance. */
  private sortedPairs(points: PointSet, k: number, maxDistance: number): ShapePairs {
    // The list's `b` is a pair's place in `ends`, which rises with its shape among the pairs of one point.
    const list = new PairList();
    let ends = new Float64Array(0);
    this.search(points, k, maxDistance, (a, found) => {
      const count = requireRoom(list.count + found.count);
      if (3 * count > ends.length) ends = grown(ends, 6 * count);
      for (const slot of Array.from({ length: found.count }, (_, i) => i).sort(found.compare)) {
        ends[3 * list.count] = found.shapes[slot];
        ends[3 * list.count + 1] = found.coords[2 * slot];
        ends[3 * list.count + 2] = found.coords[2 * slot + 1];
        list.push(a, list.count, found.distances[slot]);
      }
    });
    list.sort(0, list.count);
    const places = list.b.subarray(0, Math.min(k, list.count));
    return {
      a: list.a.slice(0, places.length),
      b: places.map((place) => ends[3 * place]),
      distance: list.lengths.slice(0, places.length),
      coords: Float64Array.from(
        { length: 2 * places.length },
        (_, i) => ends[3 * places[i >> 1] + 1 + (i & 1)],
      ),
    };
  }

  /** Takes the points in the order of their own kd-tree, so that each finds its part of the trees in the cache. */
  private search(
    points: PointSet,
    k: number,
    maxDistance: number,
    take: (position: number, found: NearestShapes) => void,
  ): void {
    const { kernel, insides, edges } = this;
    const { rows, ids } = new KdTreeBuilder(kernel).buildFrom(points, points.size, false);
    const found = new NearestShapes(kernel, this.size, k, maxDistance);
    for (let i = 0; i < points.size; i++) {
      found.clear();
      insides.search(rows, i * kernel.stride, found);
      edges.search(rows, i * kernel.stride, found);
      take(ids[i], found);
    }
  }

  private pointsAt(coords: ArrayLike<number>): PointSet {
    if (typeof coords !== "object" || coords?.length % 2 !== 0) {
      const found = typeof coords === "object" && coords?.length ? `${coords.length} numbers` : show(coords);
      throw new PointsError(`the points must be a flat list with an x and a y for each, but got ${found}`);
    }
    return PointSet.from({ coords, colors: new Uint8Array(coords.length / 2) }, this.kernel.metric);
  }
}

function emptyPairs(count: number): ShapePairs {
  requireRoom(count);
  return {
    a: new Int32Array(count),
    b: new Int32Array(count).fill(-1),
    distance: new Float64Array(count).fill(Infinity),
    coords: new Float64Array(2 * count).fill(NaN),
  };
}

function requireRoom(count: number): number {
  if (count <= MOST_PAIRS) return count;
  throw new LimitError(msg`the result would have more than ${MOST_PAIRS} pairs; give a lower ${option("k")}`);
}
