/** Longitudes that run to 360, and degrees that are about to be measured as if flat. */
import type { Dataset } from "./dataset.js";
import { dropPoints } from "./drop-points.js";
import { matches } from "./names.js";
import { Skip } from "./table.js";

export const OFF_EARTH = new Skip(
  "not on Earth (longitude must be within ±180 and latitude within ±90)",
  true,
);

/** What AIS sends when it has no longitude. */
const AIS_UNKNOWN = 181;

/** A file with no negative longitude may run from 0 to 360. In any other, a longitude past 180 is a fault. */
export function settleLongitudes(data: Dataset, strict?: boolean): void {
  const { coords, dims } = data;
  const [west, east] = extent(data, 0);
  if (east <= 180) return;
  const ships = matches("mmsi", data.columns).length > 0;
  const isFaulty = (point: number): boolean =>
    west < 0 ? coords[point * dims] > 180 : ships && coords[point * dims] === AIS_UNKNOWN;
  dropPoints(data, isFaulty, String(OFF_EARTH.reason), strict);
  let turned = false;
  for (let i = 0; i < data.coords.length; i += dims) {
    if (coords[i] <= 180) continue;
    // 200.01 becomes exactly what -159.99 is read as, so that it stays on the edge of a box.
    const digits = Math.round(coords[i] * 1e12);
    coords[i] = digits / 1e12 === coords[i] ? (digits - 360e12) / 1e12 : coords[i] - 360;
    turned = true;
  }
  if (turned)
    data.notices.push("the longitudes run from 0 to 360; those past 180 are taken as west, so 200 is -160");
}

/** A notice for coordinates that are measured in the plane, if they seem to lie on the Earth. */
export function flatNotice(data: Dataset): string | undefined {
  if (data.crs || data.unit || data.coordinateAxes.length !== 2 || !looksLikeDegrees(data)) return undefined;
  return "the coordinates are measured in the plane; if they are longitude and latitude, `geographic: true` gives meters on the globe";
}

/**
 * Degrees have decimals, and lie either in a patch well away from 0,0 or on both sides of 0 around the world.
 * Plain measurements mostly start near their origin.
 */
function looksLikeDegrees(data: Dataset): boolean {
  const sample = data.coords.subarray(0, 1000 * data.dims).filter((_, i) => i % data.dims < 2);
  const hasMore = (decimals: number): boolean =>
    sample.some((value) => Number(value.toFixed(decimals)) !== value);
  if (sample.some((value) => Math.abs(value) > 360) || !hasMore(1)) return false;
  const [west, east] = extent(data, 0);
  const [south, north] = extent(data, 1);
  if (west < -180 || east > (west < 0 ? 180 : 360) || south < -90 || north > 90) return false;
  const isApart = (low: number, high: number): boolean => Math.max(low, -high) > Math.max(high - low, 5);
  const patch = isApart(west, east) || isApart(south, north);
  if (!hasMore(3)) return patch && Math.max(east - west, north - south) < 0.5;
  return patch || (west < 0 && Math.max(-west, east) > 100);
}

function extent({ coords, dims }: Dataset, axis: number): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = axis; i < coords.length; i += dims) {
    if (coords[i] < low) low = coords[i];
    if (coords[i] > high) high = coords[i];
  }
  return [low, high];
}
