/** The centroid of polygons or lines, in the plane of their coordinates. */
import { measureRing, type Parts, type Position, type Ring } from "./geometry.js";

interface Mass {
  weight: number;
  x: number;
  y: number;
}

/**
 * The center of the area, less the holes; with no area, that of the edges and the lines.
 * @param degrees Whether x is a longitude, so that the parts of a shape cut at the antimeridian belong together.
 */
export function centroidOf({ lines, polygons }: Parts, degrees: boolean): Position {
  const areas = polygons.flatMap((rings) =>
    rings
      .map(measureRing)
      .map(({ area, x, y }, i) => ({ weight: Math.abs(area) * (i === 0 ? 1 : -1), x, y })),
  );
  // A ring that goes around a pole has parts on every side, and none belongs across the cut.
  const outlines = [...lines, ...polygons.map(([outer]) => outer)];
  const joined = degrees && outlines.length > 1 && outlines.every((path) => widthOf(path) < 360 - 1e-6);
  return (
    meanOf(areas, joined) ?? meanOf([...lines, ...polygons.flat()].flatMap(edgesOf), joined) ?? outlines[0][0]
  );
}

function widthOf(ring: Ring): number {
  let [west, east] = [Infinity, -Infinity];
  for (const [x] of ring) [west, east] = [Math.min(west, x), Math.max(east, x)];
  return east - west;
}

function edgesOf(ring: Ring): Mass[] {
  return ring.slice(1).map(([x, y], i) => {
    const [x0, y0] = ring[i];
    return { weight: Math.hypot(x - x0, y - y0), x: (x + x0) / 2, y: (y + y0) / 2 };
  });
}

function meanOf(all: readonly Mass[], degrees: boolean): Position | undefined {
  const masses = all.filter(({ weight }) => weight !== 0);
  const total = masses.reduce((sum, { weight }) => sum + weight, 0);
  if (!(total > 0)) return undefined;
  const main = masses.reduce((best, mass) => (mass.weight > best.weight ? mass : best));
  let [x, y] = [main.x, main.y];
  for (const mass of masses) {
    const east = mass.x - main.x;
    x += ((degrees ? east - 360 * Math.round(east / 360) : east) * mass.weight) / total;
    y += ((mass.y - main.y) * mass.weight) / total;
  }
  const crossed = degrees && Math.abs(x) > 180 && Math.abs(main.x) <= 180;
  return [crossed ? x - 360 * Math.sign(x) : x, y];
}
