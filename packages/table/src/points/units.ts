/** The unit of the coordinates, where their names, a row of units or the program that wrote them tell it. */
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "../dataset.js";
import { DataError, quote } from "../errors.js";
import type { Context } from "../table.js";

/** Each with its length in nanometers, and its spellings. */
const UNITS: [name: string, size: number, spelling: RegExp][] = [
  ["Å", 0.1, /^(å|angstroms?)$/],
  ["nm", 1, /^(nm|nanomet(er|re)s?)$/],
  ["µm", 1e3, /^([uμ]m|microns?|micromet(er|re)s?)$/],
  ["mm", 1e6, /^(mm|millimet(er|re)s?)$/],
  ["cm", 1e7, /^(cm|centimet(er|re)s?)$/],
  ["ft", 304.8e6, /^(ft|feet)$/],
  ["m", 1e9, /^(m|met(er|re)s?)$/],
  ["km", 1e12, /^(km|kilomet(er|re)s?)$/],
  ["px", NaN, /^(px|pxl|pix|pixels?)$/],
];

/** The unit that a text names by one of its words, as `Centroid X µm` and `x (nm)` do. */
export function unitIn(text = ""): string | undefined {
  const words = text
    .normalize("NFKC")
    .replace(/([XYZ])(px|um|nm|mm)$/, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}]+/u);
  // A first `m` or `cm`, as in `cm_x`, is more often a mean or a center of mass.
  const isUnit = (word: string, at: number, spelling: RegExp): boolean =>
    spelling.test(word) && (at > 0 || words.length === 1 || !/^c?m$/.test(word));
  return UNITS.find(([, , spelling]) => words.some((word, at) => isUnit(word, at, spelling)))?.[0];
}

/**
 * Sets the dataset's unit. Coordinates in several units are converted to the first, or refused if they cannot be.
 * @param units For each of `coordinateAxes`.
 */
export function settleUnit(data: Dataset, units: readonly (string | undefined)[], { choice }: Context): void {
  const { coords, dims, axes, coordinateAxes } = data;
  const first = units.findIndex((unit) => unit !== undefined);
  const sizeOf = (unit?: string): number => UNITS.find(([name]) => name === unit)?.[1] ?? NaN;
  const described = (i: number): string => `${quote(axes[coordinateAxes[i]].name)} is in ${units[i]}`;
  for (const [i, unit] of units.entries()) {
    if (unit === undefined || unit === units[first]) continue;
    const [own, target] = [sizeOf(unit), sizeOf(units[first])];
    if (Number.isNaN(own + target)) {
      throw new DataError(
        msg`${described(first)}, but ${described(i)}; choose columns of one unit with ${option("coords")}`,
      );
    }
    for (let at = coordinateAxes[i]; at < coords.length; at += dims) coords[at] = (coords[at] * own) / target;
    axes[coordinateAxes[i]].single = undefined;
    choice(`${described(i)}, and is converted to ${units[first]}`);
  }
  data.unit = units[first];
}
