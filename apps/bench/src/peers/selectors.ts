/** The ways in which peers find a range's points. Each index is built once, outside any timing. */
import { rankSort } from "@crcp/core/internal";
import type { Color } from "@crcp/geometry";
import type { PointSet, Region } from "@crcp/geometry/internal";
import Flatbush from "flatbush";
import KDBush from "kdbush";
import type { Query } from "../queries/passes.js";
import { BoxTree } from "./box-tree.js";

/** Gives the positions of the points in the region, which has been set to the query's range. */
type Select = (query: Query) => ArrayLike<number>;
type BoxSearch = (west: number, south: number, east: number, north: number) => number[];

/** The points in the order of one axis. */
interface Sorted {
  ids: Int32Array;
  values: Float64Array;
  rows: Float64Array;
}

/** The yardstick for build times. Off the plane it takes the first two axes. */
export function buildKdbush({ size, rows, kernel: { stride, dims } }: PointSet, ids?: number[]): KDBush {
  const index = new KDBush(ids?.length ?? size);
  for (let i = 0; i < index.numItems; i++) {
    const at = (ids ? ids[i] : i) * stride;
    index.add(rows[at], dims > 1 ? rows[at + 1] : 0);
  }
  return index.finish();
}

export class Selectors {
  private readonly found: Int32Array;
  private readonly sorted: Sorted[] = [];
  private kdbush?: KDBush;
  private flatbush?: Flatbush;
  private boxTree?: BoxTree;
  private byColor?: Map<Color, { ids: number[]; index: KDBush }>;

  constructor(private readonly points: PointSet) {
    this.found = new Int32Array(points.size);
  }

  create(name: "kdbush" | "flatbush" | "slice" | "tree", region: Region, like: Query): Select {
    if (name === "slice") return this.slices(region, like);
    if (name === "tree") {
      const tree = this.tree();
      return () => this.found.subarray(0, tree.range(region, this.found));
    }
    if (like.options?.between) return this.colored(region);
    const search = name === "kdbush" || this.points.size === 0 ? this.kdbushSearch() : this.flatbushSearch();
    return (query) => this.inRange(this.inBox(search, region), query, region);
  }

  tree(): BoxTree {
    const { points } = this;
    this.boxTree ??= new BoxTree(points, splitWeights(points)).build(points.colors.map((_, i) => i));
    return this.boxTree;
  }

  /** Builds the `kdbush` anew, for the timing of that. */
  rebuildKdbush(): void {
    this.kdbush = buildKdbush(this.points);
  }

  /** The number of points between the region's sides on one axis. */
  sliceSize({ min, max }: Region, axis: number): number {
    const { values } = this.sortedOn(axis);
    return rankOf(values, max[axis], true) - rankOf(values, min[axis], false);
  }

  private kdbushSearch(): BoxSearch {
    this.kdbush ??= buildKdbush(this.points);
    return this.kdbush.range.bind(this.kdbush);
  }

  private flatbushSearch(): BoxSearch {
    if (!this.flatbush) {
      const { size, rows, kernel } = this.points;
      this.flatbush = new Flatbush(size);
      for (let i = 0; i < size; i++) this.flatbush.add(rows[i * kernel.stride], rows[i * kernel.stride + 1]);
      this.flatbush.finish();
    }
    return this.flatbush.search.bind(this.flatbush);
  }

  /** The region's sides run over the antimeridian where the first is the greater. */
  private inBox(search: BoxSearch, { min, max }: Region): number[] {
    return min[0] > max[0]
      ? search(min[0], min[1], 180, max[1]).concat(search(-180, min[1], max[0], max[1]))
      : search(min[0], min[1], max[0], max[1]);
  }

  private inRange(ids: number[], { box, range }: Query, region: Region): number[] {
    const { rows, kernel } = this.points;
    return range === box ? ids : ids.filter((id) => region.holds(rows, id * kernel.stride));
  }

  /** A kdbush for each color. The two lists of `between` must have one color each. */
  private colored(region: Region): Select {
    const { points } = this;
    if (!this.byColor) {
      const members = points.labels.map((): number[] => []);
      for (let i = 0; i < points.size; i++) members[points.colors[i]].push(i);
      this.byColor = new Map(
        members.map((ids, i) => [points.labels[i], { ids, index: buildKdbush(points, ids) }]),
      );
    }
    const { byColor, found } = this;
    return ({ options }) => {
      let count = 0;
      for (const [color] of options?.between ?? []) {
        const own = byColor.get(color);
        if (own)
          for (const i of this.inBox(own.index.range.bind(own.index), region)) found[count++] = own.ids[i];
      }
      return found.subarray(0, count);
    };
  }

  /** Scans the narrowest slice of the points sorted on each bounded axis. */
  private slices(region: Region, { box }: Query): Select {
    const { size, kernel } = this.points;
    const { found } = this;
    const axes = Array.from(box.min, (_, axis) => axis);
    const bounded = axes.filter((axis) => Number.isFinite(box.min[axis]) || Number.isFinite(box.max[axis]));
    const orders = (bounded.length > 0 ? bounded : [0]).map((axis) => ({ axis, ...this.sortedOn(axis) }));
    return () => {
      let [narrowest, from, to] = [orders[0], 0, size];
      for (const order of orders) {
        const [min, max] = [region.min[order.axis], region.max[order.axis]];
        if (min > max) continue;
        const [start, end] = [rankOf(order.values, min, false), rankOf(order.values, max, true)];
        if (end - start < to - from) [narrowest, from, to] = [order, start, end];
      }
      const { ids, rows } = narrowest;
      let count = 0;
      for (let i = from; i < to; i++) if (region.holds(rows, i * kernel.stride)) found[count++] = ids[i];
      return found.subarray(0, count);
    };
  }

  private sortedOn(axis: number): Sorted {
    if (this.sorted[axis]) return this.sorted[axis];
    const { points } = this;
    const { stride } = points.kernel;
    const column = points.column(axis);
    const ids = rankSort(column);
    const rows = new Float64Array(points.rows.length);
    for (let i = 0; i < ids.length; i++) {
      for (let at = 0; at < stride; at++) rows[i * stride + at] = points.rows[ids[i] * stride + at];
    }
    this.sorted[axis] = { ids, rows, values: column.map((_, i) => column[ids[i]]) };
    return this.sorted[axis];
  }
}

/** The number of sorted values below this one, or up to it. */
function rankOf(values: Float64Array, value: number, isClosed: boolean): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value || (isClosed && values[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An axis that only filters is split as often as the widest of those that count. */
function splitWeights(points: PointSet): Float64Array {
  const { units, globe } = points.kernel;
  if (!units.includes(0)) return units;
  const extents = units.map((_, axis) => {
    const column = points.column(axis);
    return (
      column.reduce((a, b) => Math.max(a, b), -Infinity) - column.reduce((a, b) => Math.min(a, b), Infinity)
    );
  });
  const widest = Math.max(...extents.map((extent, axis) => extent * units[axis]));
  return units.map(
    (unit, axis) => unit || ((globe && axis < 2) || !extents[axis] ? 0 : widest / extents[axis]),
  );
}
