/** The geometries of results, for a GIS. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { mapAxes } from "@crcp/io/portable";

/** Gives the x and y of a point's stored coordinates. It refuses points that no map can show. */
export function mapPosition(data: Dataset): (coords: ArrayLike<number>) => number[] {
  const { axes, coordinateAxes } = data;
  if (coordinateAxes.length < 2 || axes[0].kind !== "number" || axes[1].kind !== "number") {
    throw new OptionError(msg`${option("format", "geojson")} needs two coordinates that are numbers`);
  }
  const [x, y] = mapAxes(data);
  return (coords) => [coords[x], coords[y]];
}

/**
 * A line through positions given as x and y. Over the antimeridian it is cut, as RFC 7946 asks; uncut, it would be
 * drawn round the world.
 */
export function lineString(positions: readonly (readonly number[])[], geographic: boolean): object {
  const lines = [[positions[0]]];
  for (let i = 1; i < positions.length; i++) {
    const [[x0, y0], [x1, y1]] = [positions[i - 1], positions[i]];
    if (geographic && Math.abs(x1 - x0) > 180) {
      const edge = Math.sign(x0) * 180;
      const y = y0 + ((edge - x0) / (x1 + 2 * edge - x0) || 0) * (y1 - y0);
      lines[lines.length - 1].push([edge, y]);
      lines.push([[-edge, y]]);
    }
    lines[lines.length - 1].push(positions[i]);
  }
  return lines.length === 1
    ? { type: "LineString", coordinates: lines[0] }
    : { type: "MultiLineString", coordinates: lines };
}

/** The ring runs counterclockwise, as RFC 7946 asks. */
export function rectangle([west, south]: readonly number[], [east, north]: readonly number[]): object {
  const ring = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return { type: "Polygon", coordinates: [ring] };
}
