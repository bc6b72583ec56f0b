/**
 * Keeps each listed point's nearest neighbors, given every pair once. Where points have few pairs, as in a band,
 * that beats a search from each.
 */
import { Collector, inOrder, type PairFilter, roleOf } from "@crcp/core/internal";
import type { PointSet } from "@crcp/geometry/internal";

export class NeighborRows extends Collector {
  /** `k` entries for each listed point, the nearest first. */
  readonly neighbors: Int32Array;
  readonly distances: Float64Array;
  /** Each point's row, unless all are listed. */
  private readonly rowOf: Int32Array | undefined = undefined;

  constructor(
    { kernel, size }: PointSet,
    private readonly filter: PairFilter,
    listed: Int32Array,
    private readonly k: number,
  ) {
    super(kernel);
    this.open(filter.ceiling);
    this.minimum = filter.minimum;
    this.neighbors = new Int32Array(listed.length * k).fill(-1);
    this.distances = new Float64Array(listed.length * k).fill(Infinity);
    if (listed.length === size) return;
    this.rowOf = new Int32Array(size);
    for (let row = 0; row < listed.length; row++) this.rowOf[listed[row]] = row;
  }

  offer(a: number, b: number, length: number, color: number = 0, other: number = 0): void {
    if (length >= this.cutoff || length < this.minimum) return;
    const distance = this.kernel.toDistance(length);
    const first = roleOf(this.filter, color, a);
    const second = roleOf(this.filter, other, b);
    if (inOrder(first, second)) this.insert(a, b, distance);
    if (inOrder(second, first)) this.insert(b, a, distance);
  }

  private insert(point: number, neighbor: number, distance: number): void {
    const { neighbors, distances, k } = this;
    const start = (this.rowOf ? this.rowOf[point] : point) * k;
    for (let at = start + k - 1; at >= start; at--) {
      if (distances[at] < distance || (distances[at] === distance && neighbors[at] < neighbor)) return;
      if (at < start + k - 1) {
        neighbors[at + 1] = neighbors[at];
        distances[at + 1] = distances[at];
      }
      neighbors[at] = neighbor;
      distances[at] = distance;
    }
  }
}
