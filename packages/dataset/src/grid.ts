/** Tiles over the points. They start at the multiples of their size, so that two files get the same tiles. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { counted, quote } from "@crcp/io/portable";
import { Boxes } from "./boxes.js";
import type { Amount } from "./options/types.js";
import type { Members } from "./select.js";
import { quantity, readDistance, readSpan, rounded, stepOf } from "./units.js";

const MOST_TILES = 5_000_000;

export interface Grid {
  tiles: Boxes;
  /** The axes that the tiles divide, in the order of the coordinates. */
  axes: number[];
}

/**
 * The tiles that cover some points, row by row from the low corner.
 * @param sizes One for each of the leading coordinates. A single one serves the first two.
 */
export function gridOf(sizes: readonly Amount[], data: Dataset, members: Members): Grid {
  const { coordinateAxes, coords, dims } = data;
  if (sizes.length === 0 || sizes.length > coordinateAxes.length) {
    throw new OptionError(
      msg`${option("grid")} has ${counted(sizes.length, "size")}, but there are ${counted(coordinateAxes.length, "coordinate")}`,
    );
  }
  const axes = coordinateAxes.slice(0, Math.max(2, sizes.length));
  const steps = axes.map((axis, i) => readSize(sizes[i] ?? sizes[0], axis, data));
  const low = axes.map(() => Infinity);
  const high = axes.map(() => -Infinity);
  for (const point of members ?? data.rows.keys()) {
    for (let i = 0; i < axes.length; i++) {
      low[i] = Math.min(low[i], coords[point * dims + axes[i]]);
      high[i] = Math.max(high[i], coords[point * dims + axes[i]]);
    }
  }
  if (low[0] > high[0]) return { tiles: new Boxes(0, data), axes };

  // Tiles are closed, so points on an outer edge need no further tile, and on the globe there is none.
  const limits = axes.map((axis) => (data.geographic && axis < 2 ? [180, 90][axis] : Infinity));
  const first = steps.map((step, i) => stepOf(low[i], step) - Number(low[i] === limits[i]));
  const counts = steps.map((step, i) => Math.max(1, -stepOf(-high[i], step) - first[i]));
  const count = counts.reduce((product, each) => product * each);
  if (!(count <= MOST_TILES)) {
    const spans = axes.map((axis, i) => `${counts[i]} along ${quote(data.axes[axis].name)}`).join(" by ");
    throw new OptionError(
      msg`${option("grid", sizes)} makes too many tiles, ${spans}; the limit is ${counted(MOST_TILES, "tile")}`,
    );
  }
  const edges = counts.map((each, i) =>
    Float64Array.from({ length: each + 1 }, (_, at) =>
      Math.max(-limits[i], Math.min(limits[i], rounded((first[i] + at) * steps[i]))),
    ),
  );
  const tiles = new Boxes(count, data);
  for (let tile = 0; tile < count; tile++) {
    for (let i = 0, rest = tile; i < axes.length; rest = Math.floor(rest / counts[i++])) {
      const at = rest % counts[i];
      tiles.narrow(tile, axes[i], edges[i][at], edges[i][at + 1]);
    }
  }
  return { tiles, axes };
}

function readSize(size: Amount, axis: number, data: Dataset): number {
  const hasUnit = Boolean(quantity(size)?.unit) && data.axes[axis].kind === "number";
  if (hasUnit && data.geographic) {
    throw new OptionError(msg`${option("grid")} is in degrees here, and cannot take ${quote(size)}`);
  }
  const value = hasUnit ? readDistance(size, data, "grid") : readSpan(size, data.axes[axis], "grid");
  if (value > 0) return value;
  throw new OptionError(msg`${option("grid")} needs tiles that are larger than 0`);
}
