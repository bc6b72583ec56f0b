/** The regions that a question is asked in: one range, those of a file, or the tiles of a grid. */
import {
  type Box,
  ball,
  intersection,
  type Metric,
  OptionError,
  pointsIn,
  polygon,
  type RangeLike,
} from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { DataError, mapAxes, quote } from "@crcp/io/portable";
import { axisOf, coordinateNames } from "./axes.js";
import { arrange, Boxes, boundBox, readSide, typedBox } from "./boxes.js";
import { gridOf } from "./grid.js";
import type { Say } from "./notices.js";
import { refuse } from "./options/parse.js";
import type { Bound, Outline, RangeOptions, Side } from "./options/types.js";
import { valueOn } from "./spelling.js";
import { readDistance } from "./units.js";

export interface RegionPlace {
  /** The number of the region, counted from 1. */
  box: number;
  /** Its name. That of a tile is its low sides and then its high sides. */
  region?: string;
}

/** A region as plain data on the stored axes, for drawing. */
export type Shape = { box: Box } | { polygon: Outline } | { center: number[]; radius: number };

export class Regions {
  readonly count: number;
  /** The regions as boxes, if that is all that they are. */
  readonly boxes: Boxes | undefined;
  /** What holds within each region and could not be folded into it. */
  private readonly limits: RangeLike[];
  /** Each group asks again, and a polygon takes time to check and to index. */
  private readonly polygons: RangeLike[] = [];
  /** The sides of a file's boxes before `within` was folded into them. */
  private readonly givenSides: Float64Array | undefined;

  /**
   * @param within The box that holds in every region, and `others` the ranges that do.
   * @param kind The option that gave the regions, if one did.
   */
  constructor(
    private readonly own: Boxes | readonly Shape[],
    readonly within: Boxes,
    readonly others: readonly RangeLike[],
    readonly kind?: "regions" | "around" | "grid",
    readonly nameOf?: (region: number) => string,
  ) {
    const open = !within.sides.some(Number.isFinite);
    this.givenSides = own instanceof Boxes && kind === "regions" && !open ? own.sides.slice() : undefined;
    const folded = open || (own instanceof Boxes && own.narrowAll(within.at(0)));
    this.limits = folded ? [...others] : [within.at(0), ...others];
    this.count = own instanceof Boxes ? own.count : own.length;
    this.boxes = own instanceof Boxes && this.limits.length === 0 ? own : undefined;
  }

  /** Whether there is one region, which holds every point. */
  get everywhere(): boolean {
    return !this.kind && this.boxes !== undefined && !this.boxes.sides.some(Number.isFinite);
  }

  /** Whether the regions are those of a file or a grid, so that each result says which it is for. */
  get areListed(): boolean {
    return this.kind === "regions" || this.kind === "grid";
  }

  /** Whether the bounds contradict each other, in which case `at` means nothing. */
  isEmpty(region: number): boolean {
    return this.within.empty.size > 0 || (this.own instanceof Boxes && this.own.empty.has(region));
  }

  at(region: number): RangeLike {
    const shape = this.shape(region);
    if ("polygon" in shape) this.polygons[region] ??= polygon(shape.polygon);
    const range =
      "box" in shape
        ? shape.box
        : "center" in shape
          ? ball(shape.center, shape.radius, { gaps: false })
          : this.polygons[region];
    return this.limits.length > 0 ? intersection(range, ...this.limits) : range;
  }

  /** The positions of the points in a region, by testing each. */
  pointsIn(region: number, data: Dataset, metric: Metric): Int32Array {
    return this.isEmpty(region) ? new Int32Array() : pointsIn(data, this.at(region), metric);
  }

  shape(region: number): Shape {
    return this.own instanceof Boxes ? { box: this.own.at(region) } : this.own[region];
  }

  /** A region of a file as the file has it, for a page on which `within` can be changed. */
  givenShape(region: number): Shape {
    const width = this.within.sides.length;
    const sides = this.givenSides?.subarray(region * width, (region + 1) * width);
    return sides
      ? { box: { min: sides.subarray(0, width / 2), max: sides.subarray(width / 2) } }
      : this.shape(region);
  }

  place(region: number): RegionPlace {
    return { box: region + 1, region: this.nameOf?.(region) };
  }
}

export async function regionsOf(
  data: Dataset,
  metric: Metric,
  options: RangeOptions,
  where: readonly Bound[],
  say: Say,
): Promise<Regions> {
  const { box, range, regions, around, grid } = options;
  const kinds = (["regions", "around", "grid"] as const).filter((name) => options[name] !== undefined);
  if (kinds.length > 1)
    throw new OptionError(msg`${option(kinds[0])} cannot be used with ${option(kinds[1])}`);

  const within = new Boxes(1, data);
  const others = range === undefined ? [] : [range];
  const bounds = box ? [await typedBox(box, "box", data)] : [];
  for (const bound of where) bounds.push(await boundBox(bound, data));
  for (const bound of bounds) if (!within.narrowAll(bound)) others.push(bound);

  if (regions !== undefined) {
    if (regions?.kind !== "polygons" && regions?.kind !== "boxes")
      refuse("regions", "what readRegions gives", regions);
    const { names, title } = regions;
    const error = (box: number, fault: string): Error =>
      new DataError(`${title === undefined ? "" : `${title}: `}box ${box + 1}: ${fault}`);
    const own =
      regions.kind === "boxes" ? arrange(regions.sides, data, error) : outlines(regions.polygons, data);
    if (own instanceof Boxes && regions.kind === "boxes") {
      for (const { column, low, high } of regions.bounds ?? []) {
        for (let box = 0; box < own.count; box++) {
          const { min, max } = await boundBox({ column, low: low[box], high: high[box] }, data).catch(
            (fault) => {
              throw fault instanceof OptionError
                ? error(box, `${quote(column)} cannot run from ${quote(low[box])} to ${quote(high[box])}`)
                : fault;
            },
          );
          const axis = axisOf(column, data);
          own.narrow(box, axis, min[axis], max[axis]);
        }
      }
    }
    return new Regions(own, within, others, "regions", names && ((region) => names[region]));
  }
  if (around) return new Regions([await ballOf(around, data)], within, others, "around");
  const one = new Regions(new Boxes(1, data), within, others);
  if (!grid) return one;
  const { tiles, axes } = gridOf(grid, data, one.everywhere ? undefined : one.pointsIn(0, data, metric));
  if (tiles.count === 0) say("doubt", msg`no point lies in the range, so ${option("grid")} has no tiles`);
  return new Regions(tiles, within, others, "grid", (tile) => {
    const { min, max } = tiles.at(tile);
    return [min, max].flatMap((sides) => axes.map((axis) => valueOn(data.axes[axis], sides[axis]))).join(",");
  });
}

function outlines(polygons: readonly Outline[], data: Dataset): Shape[] {
  if (data.coordinateAxes.length < 2) throw new OptionError("polygons need points with two coordinates");
  if (mapAxes(data)[0] === 0) return polygons.map((outline) => ({ polygon: outline }));
  const exchange = (nested: unknown[]): unknown[] =>
    typeof nested[0] === "number" ? [nested[1], nested[0]] : (nested as unknown[][]).map(exchange);
  return polygons.map(({ type, coordinates }) => ({
    polygon: { type, coordinates: exchange(coordinates) } as Outline,
  }));
}

async function ballOf(around: readonly Side[], data: Dataset): Promise<Shape> {
  // On the globe, further coordinates only filter, and a center needs none.
  const onGlobe = data.geographic && around.length === 3;
  const axes = data.coordinateAxes.filter((axis) => !onGlobe || axis < 2);
  const usage = option("around", Array.from(around));
  const order = `${coordinateNames(data).join(", ")} and the radius`;
  if (around.length !== axes.length + 1) {
    throw new OptionError(msg`${usage} has ${around.length} values, but needs ${axes.length + 1}: ${order}`);
  }
  const last = around[axes.length];
  if (String(last).trim().startsWith("-")) throw new OptionError(msg`${usage}: the radius is negative`);
  const center = data.axes.map(() => 0);
  for (const [i, axis] of axes.entries()) {
    center[axis] = await readSide(around[i], data.axes[axis], usage, data.dateOrder);
    if (!Number.isFinite(center[axis]) || (data.geographic && axis === 1 && Math.abs(center[axis]) > 90)) {
      throw new OptionError(
        msg`${usage}: ${quote(data.axes[axis].name)} cannot be ${center[axis]}; the order is ${order}`,
      );
    }
  }
  return { center, radius: readDistance(last, data, "around") };
}
