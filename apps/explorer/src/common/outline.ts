/** Regions and lines as paths on the drawn axes, and those paths in pixels. */
import { DEGREE, RADIUS } from "@crcp/geometry/internal";
import type { Ball, Line, Polygon, Region, Rings } from "../types.js";
import { neighborShifts, shiftToward } from "./images.js";
import type { Plane } from "./plane.js";
import { isGeo, weightOf } from "./scene.js";
import { clamp, type Rect, type View } from "./view.js";

export type Corner = readonly [x: number, y: number];
export type Path = readonly Corner[];

/** A piece of a region. Its rings end where they start, and are filled by the even-odd rule. */
export interface Outline {
  readonly rings: readonly Path[];
  /** What is stroked. A cap around a pole has rings along the edge of the map, which is no edge of the cap. */
  readonly edges: readonly Path[];
  readonly bounds: Rect;
}

export const METERS_A_DEGREE = RADIUS * DEGREE;
/** The corners on half a circle. */
const STEPS = 96;
/** Paths are cut off this far out of sight: a renderer is slow or wrong with lines a billion pixels long. */
const MARGIN_PIXELS = 50;

export function boundsOf(paths: readonly Path[]): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of paths) {
    for (const [x, y] of path) {
      x0 = Math.min(x0, x);
      y0 = Math.min(y0, y);
      x1 = Math.max(x1, x);
      y1 = Math.max(y1, y);
    }
  }
  return { x0, y0, x1, y1 };
}

function partsOf(polygon: Polygon): readonly Rings[] {
  if (!("type" in polygon)) return [polygon];
  return polygon.type === "Polygon" ? [polygon.coordinates] : polygon.coordinates;
}

function filled(open: readonly Path[], edges?: readonly Path[]): Outline {
  const rings = open.filter((ring) => ring.length > 0).map((ring) => [...ring, ring[0]]);
  return { rings, edges: edges ?? rings, bounds: boundsOf(rings) };
}

function rectangle({ x0, y0, x1, y1 }: Rect): Outline {
  return filled([
    [
      [x0, y1],
      [x1, y1],
      [x1, y0],
      [x0, y0],
    ],
  ]);
}

/** A ball on the globe, by the longitudes that it spans at each latitude. */
function cap({ center: [x, y], radius }: Ball): Outline {
  const angle = Math.min(180, radius / METERS_A_DEGREE);
  const haversine = (degrees: number): number => Math.sin((degrees * DEGREE) / 2) ** 2;
  const [overSouth, overNorth] = [y - angle <= -90, y + angle >= 90];
  const south = overSouth ? -180 - (y - angle) : y - angle;
  const north = overNorth ? 180 - (y + angle) : y + angle;
  const east = Array.from({ length: STEPS + 1 }, (_, i): Corner => {
    const latitude = south + (north - south) * haversine((180 * i) / STEPS);
    if (i === 0 || i === STEPS) return [x + 180 * +(i === 0 ? overSouth : overNorth), latitude];
    const rest = haversine(angle) - haversine(latitude - y);
    const share = rest / (Math.cos(latitude * DEGREE) * Math.cos(y * DEGREE));
    return [x + (2 * Math.asin(Math.sqrt(clamp(share, 0, 1)))) / DEGREE, latitude];
  });
  const mirrored = (path: Path): Path => path.map(([px, py]): Corner => [2 * x - px, py]).reverse();
  const side = [...east];
  if (overSouth) side.unshift([x + 180, -90]);
  if (overNorth) side.push([x + 180, 90]);
  return filled([[...side, ...mirrored(side)]], [east, mirrored(east)]);
}

/** The shadow of a ball on the drawn axes, and in a periodic cell those of its images that reach the points. */
function shadows(plane: Plane, { center, radius }: Ball): Outline[] {
  const { scene, drawn, extent } = plane;
  const p = scene.metric.base as number;
  const [rx, ry] = drawn.map((axis) =>
    weightOf(scene, axis) > 0 ? radius / weightOf(scene, axis) : Infinity,
  );
  const shadow = (x: number, y: number): Outline => {
    if (p === Infinity || rx + ry === Infinity)
      return rectangle({ x0: x - rx, y0: y - ry, x1: x + rx, y1: y + ry });
    const ring = Array.from({ length: 2 * STEPS }, (_, i): Corner => {
      const [cos, sin] = [Math.cos((i * Math.PI) / STEPS), Math.sin((i * Math.PI) / STEPS)];
      const length = (Math.abs(cos) ** p + Math.abs(sin) ** p) ** (1 / p);
      return [x + (rx * cos) / length, y + (ry * sin) / length];
    });
    return filled([ring]);
  };
  const middle = [...center];
  middle[drawn[0]] = (extent.x0 + extent.x1) / 2;
  if (drawn[1] < center.length) middle[drawn[1]] = (extent.y0 + extent.y1) / 2;
  const home = shiftToward(scene, center, middle);
  const images = neighborShifts(scene)
    .map((shift) => drawn.map((axis) => (center[axis] ?? 0) + ((home[axis] ?? 0) + (shift[axis] ?? 0))))
    .filter(
      ([x, y]) => x + rx >= extent.x0 && x - rx <= extent.x1 && y + ry >= extent.y0 && y - ry <= extent.y1,
    );
  const centers = [drawn.map((axis) => center[axis] ?? 0), ...images];
  return [...new Map(centers.map((each) => [String(each), each])).values()].map(([x, y]) => shadow(x, y));
}

/** The pieces of a region, which may overlap. A polygon or a cap has none unless the first two axes are drawn. */
export function outlinesOf(plane: Plane, region: Region): Outline[] {
  if ("box" in region) return plane.rects(region.box).map(rectangle);
  if ("center" in region && !isGeo(plane.scene)) return shadows(plane, region);
  const [across, up] = plane.drawn;
  if (across + up !== 1) return [];
  const turned = (paths: Rings): Path[] =>
    paths.map((path) => path.map((at): Corner => [at[across], at[up]]));
  if ("polygon" in region) return partsOf(region.polygon).map((rings) => filled(turned(rings)));
  const { rings, edges } = cap(region);
  return [filled(turned(rings), turned(edges))];
}

/** A line's corners, each at its image nearest the one before, so that the line never jumps across the picture. */
export function pathOf({ scene, drawn }: Plane, { coords }: Line): Path {
  const dims = scene.axes.length;
  const path: Corner[] = [];
  let before: number[] | undefined;
  for (let at = 0; at < coords.length; at += dims) {
    const place = scene.axes.map((_, axis) => coords[at + axis]);
    before = shiftToward(scene, place, before ?? place).map((shift, axis) => place[axis] + shift);
    path.push([before[drawn[0]], before[drawn[1]] ?? 0]);
  }
  return path;
}

/** The part of a path on one side of a line, by Sutherland and Hodgman's method. */
function cut(path: Path, axis: 0 | 1, limit: number, sign: number): Path {
  const kept: Corner[] = [];
  const inside = (corner: Corner): boolean => sign * corner[axis] <= sign * limit;
  for (const [i, to] of path.entries()) {
    const from = path[i - 1] ?? to;
    if (inside(from) !== inside(to)) {
      const share = (limit - from[axis]) / (to[axis] - from[axis]);
      const other = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
      kept.push(axis === 0 ? [limit, other] : [other, limit]);
    }
    if (inside(to)) kept.push(to);
  }
  // A ring that started on the other side has lost its start, and is closed anew.
  if (kept.length > 0 && !inside(path[0]) && String(path[0]) === String(path.at(-1))) kept.push(kept[0]);
  return kept;
}

/** Paths in pixels, once for each copy of the globe in sight, without the corners that no one could see. */
export function pixelPaths(paths: readonly Path[], bounds: Rect, view: View): Path[] {
  const finite = (pixel: number): number => clamp(pixel, -1e18, 1e18);
  const ends = [view.size.width, view.size.height];
  return view
    .turnsOf(bounds.x0, bounds.x1)
    .flatMap((shift) =>
      paths.map((path) => {
        const corners: Corner[] = [];
        for (const [i, [x, y]] of path.entries()) {
          const [px, py] = [finite(view.px(x + shift)), finite(view.py(y))];
          const last = corners.at(-1);
          if (!last || i === path.length - 1 || Math.abs(px - last[0]) + Math.abs(py - last[1]) >= 1)
            corners.push([px, py]);
        }
        return ([0, 1] as const).reduce<Path>(
          (rest, axis) => cut(cut(rest, axis, -MARGIN_PIXELS, -1), axis, ends[axis] + MARGIN_PIXELS, 1),
          corners,
        );
      }),
    )
    .filter((path) => path.length > 0);
}

/** As SVG and `Path2D` take it. */
export function pathData(paths: readonly Path[]): string {
  const corner = ([x, y]: Corner): string => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
  return paths.map((path) => `M${path.map(corner).join("L")}`).join("");
}
