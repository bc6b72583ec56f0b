/** How a file's coordinates are taken: by the system that it states, or else by what its numbers allow. */
import { option, type ReferenceSystem, type System, WGS84 } from "@crcp/table";
import type { Position } from "../shapes/geometry.js";

export function statedSystem(crs: ReferenceSystem | undefined): System {
  return { crs, geographic: crs !== undefined && crs.kind !== "other", inferred: false };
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
 * The system of a file that states none, from some of its positions. A few that are off the globe are faulty
 * rows, and many show that the numbers are not degrees.
 * @param byStandard Whether the format prescribes degrees, which then takes more to overrule.
 */
export function inferredSystem(sample: readonly Position[], byStandard: boolean): System {
  const distinct = [...new Map(sample.map((at) => [`${at[0]} ${at[1]}`, at])).values()];
  const real = distinct.filter((position) => !isPlaceholder(position));
  const offGlobe = real.filter(([x, y]) => {
    const swapped = Math.abs(x) <= 90 && Math.abs(y) <= 180;
    return (x < -180 || x > 360 || Math.abs(y) > 90) && !(byStandard && swapped);
  });
  if (offGlobe.length > 0 && offGlobe.length >= real.length * (byStandard ? 0.5 : 0.1)) {
    return flatSystem(`coordinates such as ${offGlobe[0].slice(0, 2)} cannot be degrees`);
  }
  const notice = `the file states no reference system, and is taken as longitude and latitude; ${option("geographic", false)} measures it flat`;
  return { crs: WGS84, geographic: true, inferred: true, notice: byStandard ? undefined : notice };
}
