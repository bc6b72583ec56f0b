/** Which column names the regions. */
import { LimitError } from "@crcp/geometry";
import type { Cell } from "@crcp/table";
import { counted, findColumn, fold, limits, toLabel } from "@crcp/table";

/** The best first. */
const USUAL =
  `name regionname roiname region regionid roi roiid label title admin nameen namelsad shapename id
  geoid classificationname box boxid fid objectid`.split(/\s+/);

/** The column that `regionId` gives, or of the `free` ones that with a usual name, or the only one. */
export function nameColumn(
  columns: readonly string[],
  free: readonly number[],
  regionId: string | undefined,
): number | undefined {
  if (regionId !== undefined) return findColumn(regionId, columns);
  const folded = free.map((column) => fold(columns[column]));
  const usual = USUAL.find((name) => folded.includes(name)) ?? folded.find((name) => name.endsWith("name"));
  if (usual) return free[folded.indexOf(usual)];
  return free.length === 1 ? free[0] : undefined;
}

export function addName(names: string[], cells: readonly Cell[], column: number | undefined): void {
  if (names.length === limits.regions) {
    throw new LimitError(`the file has more than ${counted(limits.regions, "region")}`);
  }
  names.push((column === undefined ? "" : toLabel(cells[column])) || String(names.length + 1));
}
