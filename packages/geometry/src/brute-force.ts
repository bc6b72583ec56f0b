/** The definition, as code: try every pair in the range. Space O(n), query O(n + k²) for k points in the range. */

import type { ClosestPairIndex } from "./closest-pair-index.js";
import type { Metric } from "./metric.js";
import {
  checkIndexOptions,
  DISTANCE_LIMITS,
  type DistanceLimits,
  type IndexOptions,
  pastMaxBytes,
} from "./options.js";
import { PointSet } from "./point-set.js";
import type { RangeLike } from "./ranges/range.js";
import { Region } from "./region.js";
import { checkOptions } from "./schema.js";
import type { ColoredPoints, Pair } from "./types.js";

/** Visits every bichromatic pair in the region, by rising `a` and then rising `b`. */
export function forEachPair(points: PointSet, region: Region, visit: (a: number, b: number) => void): void {
  const { size, rows, colors, kernel } = points;
  const inside: number[] = [];
  for (let i = 0; i < size; i++) if (region.holds(rows, i * kernel.stride)) inside.push(i);
  for (let i = 0; i < inside.length; i++) {
    for (let j = i + 1; j < inside.length; j++) {
      if (colors[inside[i]] !== colors[inside[j]]) visit(inside[i], inside[j]);
    }
  }
}

/** Exact whatever ε is. It is the yardstick for every other structure. */
export class BruteForceIndex implements ClosestPairIndex {
  readonly size: number;
  readonly byteLength: number;
  readonly #points: PointSet;

  constructor(points: ColoredPoints, options?: IndexOptions) {
    const { metric, maxBytes } = checkIndexOptions(options);
    this.#points = PointSet.from(points, metric);
    this.size = this.#points.size;
    this.byteLength = this.#points.byteLength;
    if (this.byteLength > (maxBytes ?? Infinity))
      throw pastMaxBytes("the points", this.byteLength, Number(maxBytes));
  }

  closestPair(range?: RangeLike, options?: DistanceLimits): Pair | undefined {
    checkOptions(options, DISTANCE_LIMITS, "closestPair");
    const { minDistance = 0, maxDistance = Infinity } = options ?? {};
    const points = this.#points;
    const best = { a: -1, b: -1, distance: Infinity };
    forEachPair(points, new Region(points.kernel).set(range), (a, b) => {
      const distance = points.kernel.toDistance(points.comparable(a, b));
      if (distance < minDistance || distance > maxDistance) return;
      if (distance < best.distance) Object.assign(best, { a, b, distance });
    });
    return best.a < 0 ? undefined : best;
  }

  /** There is nothing to build, so this only checks the range. */
  prepare(range?: RangeLike): void {
    new Region(this.#points.kernel).set(range);
  }
}

/** The closest bichromatic pair in one range, by trying every pair. */
export function bruteForce(points: ColoredPoints, range?: RangeLike, metric?: Metric): Pair | undefined {
  return new BruteForceIndex(points, { metric }).closestPair(range);
}
