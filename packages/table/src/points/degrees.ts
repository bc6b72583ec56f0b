/** Longitudes past ±180, places that stand for no fix, and degrees that are about to be measured as if flat. */
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "../dataset.js";
import { counted, DataError } from "../errors.js";
import { matches } from "../names.js";
import { type Context, Skip } from "../table.js";
import { dropPoints } from "./drop-points.js";
import { Flagged, type Ledger } from "./ledger.js";

export const OFF_EARTH = new Skip(
  "not on Earth (longitude must be within ±180 and latitude within ±90)",
  true,
);
const NO_FIX = new Flagged('the position 0,0 stands for "no fix"');

/** A web map shows copies of the world side by side. Past two of them, a longitude such as 999 marks a gap. */
const FARTHEST = 900;
/** What AIS sends when it has no longitude. */
const AIS_UNKNOWN = 181;

export function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= FARTHEST && Math.abs(latitude) <= 90;
}

/** For points on the globe, once all are read. */
export function settleDegrees(data: Dataset, ledger: Ledger, { options, notice }: Context): void {
  const { coords, dims } = data;
  const astray = ledger.countOf(OFF_EARTH);
  if (astray > Math.max(data.rows.length, 2) && data.rows.length > 0) {
    throw new DataError(
      msg`most rows, ${astray}, are ${OFF_EARTH.reason}; if the two are exchanged or are no degrees, set ${option("coords")} or ${option("geographic", false)}`,
    );
  }
  if (matches("mmsi", data.columns).length > 0) {
    dropPoints(data, (point) => coords[point * dims] === AIS_UNKNOWN, OFF_EARTH, ledger);
  }
  // A centroid or a corner of a shape is no fix.
  if (!options.keepFlagged && data.geometries !== "shapes" && !data.shapes) {
    dropPoints(data, (point) => coords[point * dims] === 0 && coords[point * dims + 1] === 0, NO_FIX, ledger);
  }
  let turned = 0;
  for (let i = 0; i < data.coords.length; i += dims) {
    if (Math.abs(coords[i]) <= 180) continue;
    const turns = Math.round(coords[i] / 360);
    // 200.01 becomes exactly what -159.99 is read as, so that it stays on the edge of a box.
    const digits = Math.round(coords[i] * 1e12);
    coords[i] = digits / 1e12 === coords[i] ? (digits - turns * 360e12) / 1e12 : coords[i] - turns * 360;
    turned++;
  }
  if (turned > 0) notice(`took ${counted(turned, "longitude")} past ±180 around the globe, so 200 is -160`);
}

/** Tells of coordinates that are measured in the plane, if they seem to lie on the Earth. */
export function noteFlatDegrees(data: Dataset, { choice }: Context): void {
  if (data.crs || data.unit || data.coordinateAxes.length !== 2 || !looksLikeDegrees(data)) return;
  choice(
    msg`the coordinates are measured in the plane; if they are longitude and latitude, ${option("geographic", true)} gives meters on the globe`,
  );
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
