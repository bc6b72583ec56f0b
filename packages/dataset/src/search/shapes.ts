/** Puts the questions to the lines and polygons of `against`. A range chooses the points, and shapes may reach past it. */
import { FIRST, SECOND } from "@crcp/core/internal";
import { type CrcpIndex, createIndex } from "@crcp/engine";
import { OptionError, type PairColumns, type RangeLike, UnsupportedError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, Geometry } from "@crcp/io";
import { counted, mapAxes } from "@crcp/io/portable";
import { indexShapes, type ShapeIndex, type ShapeInput } from "@crcp/shapes";
import { extraAxes } from "../axes.js";
import { isOnGlobe, metricName, toMetric } from "../measure.js";
import { coordsOf, type Members, membersWhere, union } from "../select.js";
import type { Study } from "../study.js";
import type { Asking, Found, Search, Terms } from "./types.js";

/** Without a limit on the distance, each value of `per` costs a search of all the points. */
const MOST_VALUES = 2000;

function refuse(what: unknown): never {
  throw new UnsupportedError(
    msg`distances to lines and polygons take no ${what}; ${option("centroids", true)} measures to the polygons' centroids`,
  );
}

export function shapeSearches(
  study: Study,
  terms: Terms,
  shapes: readonly Geometry[],
): (members: Members) => Search {
  const { base, weights, gaps, cell } = study.measure;
  if (base !== 2 && !isOnGlobe({ base })) refuse(option("metric", metricName(study.measure)));
  if (study.data.coordinateAxes.length !== 2) refuse(msg`third coordinate in ${option("coords")}`);
  if (weights?.slice(0, 2).some((weight) => weight !== 1)) refuse(option("weights"));
  if (gaps) refuse(option("maxGap"));
  if (cell) refuse(option("periodic"));
  if (terms.minDistance) refuse(option("minDistance"));
  const indexes = new ShapeIndexes(study, shapes);
  return (members) => new ShapeSearch(study, terms, indexes, members);
}

interface Shapes {
  index: ShapeIndex;
  /** The dataset's position of each. */
  members: Int32Array;
}

/** Groups and regions mostly ask about the same shapes, so the last index is kept for each purpose. */
class ShapeIndexes {
  private readonly kept = new Map<number, Shapes>();

  constructor(
    private readonly study: Study,
    private readonly shapes: readonly Geometry[],
  ) {}

  of(members: Int32Array, purpose = -1): Shapes {
    const { split = 0, measure } = this.study;
    const known = this.kept.get(purpose);
    if (known?.members.length === members.length && known.members.every((i, at) => i === members[at]))
      return known;
    const geometries = Array.from(members, (i) => this.shapes[i - split] as ShapeInput);
    const made = { index: indexShapes(geometries, { metric: toMetric({ base: measure.base }) }), members };
    this.kept.set(purpose, made);
    return made;
  }
}

class ShapeSearch implements Search {
  private readonly points: Int32Array;
  private readonly targets: Int32Array;
  /** The targets whose further axes are within the bounds, as the end of a pair must be. */
  private readonly ends: Int32Array;
  private pointIndex: CrcpIndex | undefined;

  constructor(
    private readonly study: Study,
    private readonly terms: Terms,
    private readonly indexes: ShapeIndexes,
    members: Members,
  ) {
    const { data, regions } = study;
    const roles = terms.ends.roles();
    this.points = membersWhere(data, members, (i) => roles[i] === FIRST);
    this.targets = membersWhere(data, members, (i) => roles[i] === SECOND);
    const { min, max } = regions.within.at(0);
    const axes = extraAxes(data);
    this.ends = this.targets.filter((i) =>
      axes.every(
        (axis) =>
          min[axis] <= data.coords[i * data.dims + axis] && data.coords[i * data.dims + axis] <= max[axis],
      ),
    );
  }

  async closest(): Promise<(region: number) => Found | undefined> {
    return (region) => [...this.top(this.study.regions.at(region), 1)][0];
  }

  top(range: RangeLike, k: number): Iterable<Found> {
    return this.closestPairs(this.asking({ range }), this.indexes.of(this.ends), k);
  }

  async nearestPairs(range: RangeLike): Promise<Iterable<Found>> {
    return pairsOf(this.nearestOf(this.asking({ range }), this.indexes.of(this.ends), 1));
  }

  async per(range: RangeLike, { codes }: Categories): Promise<Iterable<Found>> {
    const { ends, indexes } = this;
    const points = this.asking({ range });
    if (this.terms.maxDistance !== undefined)
      return Array.from(this.closestPairs(points, indexes.of(ends), Infinity), (pair) => ({
        ...pair,
        count: 1,
      }));
    const values = [...new Set(ends.map((i) => codes[i]))];
    if (values.length > MOST_VALUES) {
      throw new OptionError(
        msg`${option("per")} finds ${counted(values.length, "value")} among the shapes; above ${MOST_VALUES} it needs ${option("maxDistance")}`,
      );
    }
    const search = this;
    return (function* each(): Generator<Found> {
      for (const code of values) {
        const shapes = indexes.of(
          ends.filter((i) => codes[i] === code),
          code + 1,
        );
        yield* pairsOf(search.nearestOf(points, shapes, 1));
      }
    })();
  }

  async nearest(asking: Asking, k: number): Promise<PairColumns> {
    return this.nearestOf(this.asking(asking), this.indexes.of(this.targets), k);
  }

  async nearestByColor(asking: Asking, colors: readonly number[]): Promise<PairColumns> {
    const codes = this.study.data.colors;
    const points = this.asking(asking);
    const size = points.length * colors.length;
    const [a, b, distance] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    const tables = colors.map((code) =>
      this.nearestOf(
        points,
        this.indexes.of(
          this.targets.filter((i) => codes[i] === code),
          code,
        ),
        1,
      ),
    );
    let count = 0;
    for (let at = 0; at < points.length; at++) {
      for (const table of tables) {
        if (table.b[at] < 0) continue;
        a[count] = points[at];
        b[count] = table.b[at];
        distance[count++] = table.distance[at];
      }
    }
    return { a: a.subarray(0, count), b: b.subarray(0, count), distance: distance.subarray(0, count) };
  }

  count(): never {
    refuse("counts");
  }

  private asking({ range, inside, among }: Asking): Int32Array {
    const { study, points } = this;
    const { data, regions, measure } = study;
    if (inside) refuse(option("inside", true));
    if (among) return union(among);
    if (range === undefined || regions.everywhere) return points;
    const colors = new Int32Array(points.length);
    this.pointIndex ??= createIndex(
      { coords: coordsOf(data, points), dims: data.dims, colors },
      { metric: toMetric(measure), lazy: true },
    );
    return this.pointIndex
      .pointsIn(range)
      .map((at) => points[at])
      .sort();
  }

  private closestPairs(points: Int32Array, shapes: Shapes, k: number): Iterable<Found> {
    const { maxDistance = k === Infinity ? Infinity : undefined } = this.terms;
    const table = shapes.index.closestPairs(this.coords(points), {
      k: k < Infinity ? k : undefined,
      maxDistance,
    });
    return pairsOf(lifted(table, points, shapes));
  }

  private nearestOf(points: Int32Array, shapes: Shapes, k: number): Table {
    return lifted(
      shapes.index.nearest(this.coords(points), { k, maxDistance: this.terms.maxDistance }),
      points,
      shapes,
    );
  }

  private coords(points: Int32Array): Float64Array {
    return coordsOf(this.study.data, points, mapAxes(this.study.data));
  }
}

type Table = PairColumns & { coords: Float64Array };

function lifted(table: Table, points: Int32Array, { members }: Shapes): Table {
  const { a, b } = table;
  for (let i = 0; i < a.length; i++) {
    a[i] = points[a[i]];
    if (b[i] >= 0) b[i] = members[b[i]];
  }
  return table;
}

function* pairsOf({ a, b, distance, coords }: Table): Generator<Found> {
  for (let i = 0; i < a.length; i++) {
    if (b[i] >= 0)
      yield { a: a[i], b: b[i], distance: distance[i], foot: [coords[2 * i], coords[2 * i + 1]] };
  }
}
