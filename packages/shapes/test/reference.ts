/** The distance to a shape by its definition, with no code of the index. */
import { distance, greatCircle, pointsIn, polygon } from "@crcp/geometry";

export type Position = number[];
export type Geometry =
  | { type: "MultiPoint"; coordinates: Position[] }
  | { type: "LineString"; coordinates: Position[] }
  | { type: "MultiPolygon"; coordinates: Position[][][] };

function edgesOf({ type, coordinates }: Geometry): Position[][] {
  if (type === "MultiPoint") return coordinates.map((point) => [point, point]);
  if (type === "LineString") return coordinates.map((point, i) => [point, coordinates[i + 1] ?? point]);
  return coordinates.flat().flatMap((ring) => ring.map((point, i) => [point, ring[(i + 1) % ring.length]]));
}

/** With whole coordinates, all but the last division is exact, so ties are too. */
function inPlane([x, y]: Position, [[ax, ay], [bx, by]]: Position[]): number {
  const square = (bx - ax) ** 2 + (by - ay) ** 2;
  const along = (x - ax) * (bx - ax) + (y - ay) * (by - ay);
  if (along <= 0) return Math.sqrt((x - ax) ** 2 + (y - ay) ** 2);
  if (along >= square) return Math.sqrt((x - bx) ** 2 + (y - by) ** 2);
  return Math.sqrt(((x - ax) * (by - ay) - (y - ay) * (bx - ax)) ** 2 / square);
}

function meters([x, y]: Position, longitude: number, latitude: number): number {
  const sin = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);
  const half =
    sin((y - latitude) / 2) ** 2 + sin(90 - y) * sin(90 - latitude) * sin((x - longitude) / 2) ** 2;
  return 2 * 6_371_008.8 * Math.asin(Math.min(1, Math.sqrt(Math.abs(half))));
}

/** Samples the edge, and narrows each local minimum by thirds. */
function onGlobe(point: Position, [[ax, ay], [bx, by]]: Position[]): number {
  const at = (t: number): number => meters(point, ax + t * (bx - ax), ay + t * (by - ay));
  const samples = Array.from({ length: 33 }, (_, i) => at(i / 32));
  const minima = samples.map((sample, i) => {
    if (sample >= samples[i - 1] || sample > samples[i + 1]) return sample;
    let [low, high] = [Math.max(0, i - 1) / 32, Math.min(32, i + 1) / 32];
    while (high - low > 1e-13) {
      const third = (high - low) / 3;
      if (at(low + third) < at(high - third)) high -= third;
      else low += third;
    }
    return Math.min(sample, at(low));
  });
  return Math.min(...minima);
}

export function distanceTo(shape: Geometry | null, point: Position, globe: boolean): number {
  if (!shape) return Infinity;
  if (shape.type === "MultiPolygon") {
    const metric = globe ? greatCircle() : undefined;
    if (pointsIn({ coords: point, colors: [0] }, polygon(shape), metric).length > 0) return 0;
  }
  return Math.min(...edgesOf(shape).map((edge) => (globe ? onGlobe : inPlane)(point, edge)));
}

export function between(p: ArrayLike<number>, q: ArrayLike<number>, globe: boolean): number {
  return distance(p, q, globe ? greatCircle() : undefined);
}
