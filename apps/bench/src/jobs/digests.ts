/** Digests of tables of pairs, and plain searches that give the right ones where no peer is installed. */
import { ClosestPair } from "@crcp/core/internal";
import type { Counts } from "@crcp/engine";
import type { Pair, PairColumns } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { ContractError, type Workload } from "@crcp/testing";
import { BoxTree } from "../peers/box-tree.js";
import type { Digest } from "./race.js";

/** The peers' programs use the same number. */
const BINS = 1024;

/** The count of pairs, then the sum of their lengths for each remainder of `a`. One wrong pair shows in its sum. */
export class Sums {
  readonly digest: Digest = new Array(1 + BINS).fill(0);

  add(a: number, distance: number): void {
    this.digest[0]++;
    this.digest[1 + (a % BINS)] += distance;
  }
}

/** Also checks that each pair's ends are as far apart as it says. */
export function digester(data: Workload): (pairs: PairColumns | Pair[]) => Digest {
  const points = PointSet.from(data, data.metric);
  return (pairs) => {
    const sums = new Sums();
    const add = (a: number, b: number, distance: number): void => {
      if (b < 0) return;
      const length = points.kernel.toDistance(points.comparable(a, b));
      if (!(Math.abs(length - distance) <= 1e-12 * length)) {
        throw new ContractError(`points ${a} and ${b} are ${length} apart, not ${distance}`);
      }
      sums.add(a, distance);
    };
    if (Array.isArray(pairs)) for (const { a, b, distance } of pairs) add(a, b, distance);
    else for (let i = 0; i < pairs.a.length; i++) add(pairs.a[i], pairs.b[i], pairs.distance[i]);
    return sums.digest;
  };
}

/** Hands each pair below its limit to a function, which says whether the pair counts toward the closest. */
class Visitor extends ClosestPair {
  visit: (a: number, b: number, length: number) => boolean = () => true;

  override offer(a: number, b: number, length: number): void {
    if (length < this.cutoff && this.visit(a, b, length)) super.offer(a, b, length);
  }
}

/** Asks a tree of some points for each point, in the order of a tree of all, which keeps the caches warm. */
export class PlainSearch {
  private readonly points: PointSet;
  private readonly all: BoxTree;

  constructor(private readonly data: Workload) {
    this.points = PointSet.from(data, data.metric);
    this.all = new BoxTree(this.points).build(data.colors.map((_, i) => i));
  }

  /** Each point's distance to the nearest other point of the color `to`, by default of any other color. */
  nearest(to?: number): Float64Array {
    const { colors } = this.data;
    const { kernel, rows, size } = this.points;
    const tree =
      to === undefined
        ? this.all
        : new BoxTree(this.points).build(this.all.ids.subarray(0, size).filter((i) => colors[i] === to));
    const visitor = new Visitor(kernel, 0);
    visitor.visit = to === undefined ? (a, b) => colors[a] !== colors[b] : (a, b) => a !== b;
    const distances = new Float64Array(size);
    for (const a of this.all.ids.subarray(0, size)) {
      tree.nearest(rows, a * kernel.stride, a, visitor.reset(), 1);
      distances[a] = visitor.toPair()?.distance ?? Infinity;
    }
    return distances;
  }

  nearestDigest(to?: number, from?: number): Digest {
    const sums = new Sums();
    this.nearest(to).forEach((distance, a) => {
      if (distance < Infinity && (from === undefined || this.data.colors[a] === from)) sums.add(a, distance);
    });
    return sums.digest;
  }

  pairsDigest(radius: number): Digest {
    const { kernel, rows, size, colors } = this.points;
    const sums = new Sums();
    const visitor = new Visitor(kernel, 0).reset(kernel.comparableAbove(radius));
    visitor.visit = (a, b, length) => {
      if (a < b && colors[a] !== colors[b]) sums.add(a, kernel.toDistance(length));
      return false;
    };
    for (const a of this.all.ids.subarray(0, size)) this.all.nearest(rows, a * kernel.stride, a, visitor, 1);
    return sums.digest;
  }

  /** Every point's neighbors of each color within the radius. */
  counts(radius: number): Counts {
    const { kernel, rows, size, colors, labels } = this.points;
    const counts = new Int32Array(size * labels.length);
    const visitor = new Visitor(kernel, 0).reset(kernel.comparableAbove(radius));
    visitor.visit = (a, b) => {
      if (a !== b) counts[a * labels.length + colors[b]]++;
      return false;
    };
    for (const a of this.all.ids.subarray(0, size)) this.all.nearest(rows, a * kernel.stride, a, visitor, 1);
    return { a: colors.map((_, i) => i), colors: [...labels], counts };
  }

  /** The closest distance of each two colors, rising. The colors must be 0, 1, 2, … */
  byColorDigest(): Digest {
    const { colors } = this.data;
    const count = colors.reduce((most, color) => Math.max(most, color + 1), 0);
    const present = [...new Set(colors)];
    return present
      .flatMap((to) => {
        const least = new Array<number>(count).fill(Infinity);
        this.nearest(to).forEach((distance, a) => {
          least[colors[a]] = Math.min(least[colors[a]], distance);
        });
        return least.slice(0, to).filter(Number.isFinite);
      })
      .sort((x, y) => x - y);
  }
}
