/** How a file's coordinates are taken: by the system that it states, or else by what its numbers allow. */
import { msg, option } from "@crcp/geometry/internal";
import {
  type Cell,
  cellJson,
  DataError,
  isSameCrs,
  nameOfCrs,
  type ReferenceSystem,
  type System,
  toDegrees,
  WGS84,
} from "@crcp/table";
import { farthestPosition, type Geometry, type Position } from "../shapes/geometry.js";
import { parseCrs } from "./parse.js";

const SAMPLE = 1000;

export function statedSystem(crs: ReferenceSystem | undefined): System {
  const notice =
    crs &&
    toDegrees(crs) &&
    msg`${nameOfCrs(crs)} is measured on the globe, so boxes and results are in degrees; ${option("geographic", false)} keeps its own units`;
  return { crs, geographic: crs !== undefined && crs.kind !== "other", inferred: false, notice };
}

/** Coordinates of a file that states no system and cannot be in degrees. */
export function flatSystem(why: string): System {
  return {
    geographic: false,
    inferred: true,
    notice: `${why}, so distances are flat and in the file's own unit`,
  };
}

/** The values that stand for "no position", such as a ship's 181,91. */
function isPlaceholder([x, y]: Position): boolean {
  return (x === 181 && y === 91) || (x === y && /^-?9{3,}(\.9+)?$/.test(String(x)));
}

/**
 * The system that a file states, or else one that suits its first geometries. A few that are off the globe are faulty
 * rows, and many show that the numbers are not degrees.
 * @param byStandard Whether the format prescribes degrees, which then takes more to overrule.
 */
export function systemOf(
  crs: ReferenceSystem | undefined,
  geometries: Iterable<Geometry | undefined>,
  byStandard = false,
): System {
  if (crs) return statedSystem(crs);
  const sample: Position[] = [];
  for (const geometry of geometries) {
    const position = farthestPosition(geometry);
    if (position && sample.push(position) === SAMPLE) break;
  }
  const distinct = [...new Map(sample.map((at) => [`${at[0]} ${at[1]}`, at])).values()];
  const real = distinct.filter((position) => !isPlaceholder(position));
  const offGlobe = real.filter(([x, y]) => {
    const swapped = Math.abs(x) <= 90 && Math.abs(y) <= 180;
    return (x < -180 || x > 360 || Math.abs(y) > 90) && !(byStandard && swapped);
  });
  if (offGlobe.length > 0 && offGlobe.length >= real.length * (byStandard ? 0.5 : 0.1)) {
    return flatSystem(`coordinates such as ${offGlobe[0].slice(0, 2)} cannot be degrees`);
  }
  const notice = msg`the file states no reference system, and is taken as longitude and latitude; ${option("geographic", false)} measures it flat`;
  return { crs: WGS84, geographic: true, inferred: true, notice: byStandard ? undefined : notice };
}

let latest: [text: string, crs: ReferenceSystem | undefined] | undefined;

/** The system that one geometry states. Those of a file nearly always state the same, which is parsed once. */
export function systemIn(stated: unknown): ReferenceSystem | undefined {
  const text = typeof stated === "string" ? stated : cellJson(stated as Cell);
  if (latest?.[0] !== text) latest = [text, parseCrs(stated)];
  return latest[1];
}

/** Refuses a geometry that states another system than the one in which the others were read. */
export function checkMixture(taken: ReferenceSystem | undefined, stated: unknown, where: string): void {
  const crs = systemIn(stated);
  if (!crs || (taken && isSameCrs(taken, crs))) return;
  throw new DataError(
    `${where} mixes the reference systems ${taken ? nameOfCrs(taken) : "none"} and ${nameOfCrs(crs)}; convert it to one of them`,
    { code: "different-systems" },
  );
}
