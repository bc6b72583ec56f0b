/**
 * Lists the pairs of a band that are within its gap, and near enough on two more axes to be worth measuring.
 * Its loop is small and touches only numbers, so it is compiled before a short job has ended.
 */
import type { DistanceKernel } from "@crcp/geometry/internal";

const MOST_HITS = 256;
/** The queries that one call passes, so that the next may start from a lower limit. */
const MOST_QUERIES = 512;

/** The places in `cursor`: the next query and their end, the first target in its gap and their end, and the next. */
const QUERY = 0;
const QUERIES_END = 1;
const LOW = 2;
const TARGETS_END = 3;
const TARGET = 4;

export class BandSieve {
  /** For each pair listed, the position of its query and then that of its target. */
  readonly hits = new Int32Array(2 * MOST_HITS);
  private readonly cursor = new Int32Array(5);
  /** The band's axis and two that measure, and the greatest difference on each. */
  private readonly axes: Int32Array;
  private readonly reaches = new Float64Array(3);

  constructor(
    private readonly kernel: DistanceKernel,
    band: number,
  ) {
    const [x = band, y = x] = [...kernel.units.keys()].filter((axis) => kernel.units[axis] > 0);
    this.axes = Int32Array.of(band, x, y);
    this.reaches[0] = kernel.plainReach(band, Infinity);
  }

  /** Starts on the queries `[start, end)` and the targets `[first, stop)`, both sorted along the band. */
  start(start: number, end: number, first: number, stop: number): void {
    this.cursor.set([start, end, first, stop, first]);
  }

  /**
   * Lists some more of the pairs that may be shorter than the limit. Gives their number, or −1 at the end.
   * @param later Whether the queries are the targets, and each pair is wanted once.
   */
  next(rows: Float64Array, others: Float64Array, later: boolean, limit: number): number {
    const { kernel, axes, reaches, cursor } = this;
    if (cursor[QUERY] === cursor[QUERIES_END]) return -1;
    reaches[1] = kernel.reach(axes[1], limit);
    reaches[2] = kernel.reach(axes[2], limit);
    return sift(rows, others, kernel.stride, axes, reaches, later, cursor, this.hits);
  }
}

function sift(
  rows: Float64Array,
  others: Float64Array,
  stride: number,
  axes: Int32Array,
  reaches: Float64Array,
  later: boolean,
  cursor: Int32Array,
  hits: Int32Array,
): number {
  const [band, x, y] = [axes[0], axes[1], axes[2]];
  const [gap, reachX, reachY] = [reaches[0], reaches[1], reaches[2]];
  const end = Math.min(cursor[QUERIES_END], cursor[QUERY] + MOST_QUERIES);
  const stop = cursor[TARGETS_END];
  let i = cursor[QUERY];
  let low = cursor[LOW];
  let j = cursor[TARGET];
  let count = 0;
  for (; i < end; i++, j = 0) {
    const value = rows[i * stride + band];
    if (later) low = i + 1;
    else while (low < stop && value - others[low * stride + band] > gap) low++;
    for (
      j = Math.max(j, low);
      j < stop && count < MOST_HITS && others[j * stride + band] - value <= gap;
      j++
    ) {
      hits[2 * count] = i;
      hits[2 * count + 1] = j;
      count +=
        +(Math.abs(rows[i * stride + x] - others[j * stride + x]) <= reachX) &
        +(Math.abs(rows[i * stride + y] - others[j * stride + y]) <= reachY);
    }
    if (count === MOST_HITS) break;
  }
  cursor[QUERY] = i;
  cursor[LOW] = low;
  cursor[TARGET] = j;
  return count;
}
