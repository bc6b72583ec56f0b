/**
 * Brute force on a table of all distances, in 4n² bytes.
 *
 * Ties are judged on the distances that crcp reports, to the last bit, so the table holds those.
 * Each is first compared with the plain definition, which keeps the table independent of the kernel.
 */
import type { ColoredPoints, Metric, Pair } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { ContractError } from "./check-answer.js";
import { times } from "./random.js";
import { atMost, plainDistance, pointAt, slackOf } from "./reference.js";

export class Oracle {
  readonly rows: number[][];
  /** The distance from any place to each point. */
  readonly distancesFrom: (place: number[]) => (point: number) => number;
  /** The distance of `a < b` is at `[a][b - a - 1]`. It is Infinity if they have one color. */
  private readonly table: Float64Array[];
  /** For each point, the distance to its nearest later point of another color. */
  private readonly least: Float64Array;
  /** The points by `least`, then by position. */
  private readonly order: number[];
  private readonly measure: (a: number, b: number) => number;

  constructor(
    readonly points: ColoredPoints,
    readonly metric: Metric,
  ) {
    const { colors, dims = 2 } = points;
    const size = colors.length;
    const rows = times(size, (i) => pointAt(points, i));
    const [plain, slack] = [plainDistance(metric, dims), slackOf(metric)];
    const set = PointSet.from(points, metric);
    const checked = (p: number[], b: number, length: number): number => {
      const reported = set.kernel.toDistance(length);
      const wanted = plain(p, rows[b]);
      if (atMost(reported, wanted, slack) && atMost(wanted, reported, slack)) return reported;
      throw new ContractError(`(${p}) and (${rows[b]}) are ${wanted} apart, not ${reported}`);
    };
    const measure = (a: number, b: number): number => checked(rows[a], b, set.comparable(a, b));
    this.distancesFrom = (place) => {
      const { rows: row, kernel } = PointSet.from({ coords: place, colors: [0], dims }, metric);
      return (b) => checked(place, b, kernel.comparable(row, 0, b * kernel.stride, Infinity, set.rows));
    };
    const cells = new Float64Array((size * (size - 1)) / 2).fill(Infinity);
    const least = new Float64Array(size).fill(Infinity);
    this.table = times(size, (a) => {
      const start = a * size - (a * (a + 1)) / 2;
      const row = cells.subarray(start, start + size - a - 1);
      for (let b = a + 1; b < size; b++) {
        if (colors[a] === colors[b]) continue;
        const reported = measure(a, b);
        row[b - a - 1] = reported;
        if (reported < least[a]) least[a] = reported;
      }
      return row;
    });
    this.rows = rows;
    this.measure = measure;
    this.least = least;
    this.order = times(size, (i) => i)
      .filter((i) => least[i] < Infinity)
      .sort((i, j) => least[i] - least[j] || i - j);
  }

  /** The distance of any two points, whatever their colors. */
  distance(a: number, b: number): number {
    if (this.points.colors[a] === this.points.colors[b]) return this.measure(a, b);
    return a < b ? this.table[a][b - a - 1] : this.table[b][a - b - 1];
  }

  /** The closest pair of the points that pass the test: of equally close ones, the least `a`, then the least `b`. */
  closestPair(holds: (point: number[]) => boolean): Pair | undefined {
    const { rows, least, table } = this;
    const isInside = rows.map(holds);
    const inside: number[] = [];
    for (let i = 0; i < rows.length; i++) if (isInside[i]) inside.push(i);
    const best = { a: -1, b: -1, distance: Infinity };
    for (const a of this.order) {
      // No pair of this point, or of any after it, comes before the best.
      if (least[a] > best.distance || (least[a] === best.distance && a > best.a)) break;
      if (!isInside[a]) continue;
      const row = table[a];
      for (let i = inside.length - 1; inside[i] > a; i--) {
        const distance = row[inside[i] - a - 1];
        if (distance > best.distance || (distance === best.distance && a > best.a)) continue;
        best.a = a;
        best.b = inside[i];
        best.distance = distance;
      }
    }
    return best.a < 0 ? undefined : best;
  }
}
