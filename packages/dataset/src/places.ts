/** Which region and group a result is for: as columns, as the fields of a row, and in words. */
import { printable } from "@crcp/io/portable";
import { type Column, spelled } from "./answer.js";
import type { GroupPlace } from "./groups.js";
import type { RegionPlace } from "./regions.js";
import type { Study } from "./study.js";

export interface Placed {
  region: Int32Array;
  /** Positions in the study's `places`. */
  group: Int32Array;
}

export type Place = Partial<RegionPlace> & GroupPlace;

/** @param numbered Whether there is a column `box`. By default there is, if regions come from a file or a grid. */
export function placeColumns(study: Study, numbered = study.regions.areListed): Column<Placed>[] {
  const { regions, groupColumns, places } = study;
  const { nameOf } = regions;
  const columns: Column<Placed>[] = [];
  const addGroup = (name: string, spell: (place: GroupPlace) => string | undefined): number =>
    columns.push({ name, type: "text", of: ({ group }) => spelled(group, (at) => spell(places[at]) ?? "") });
  if (numbered)
    columns.push({ name: "box", type: "integer", of: ({ region }) => region.map((at) => at + 1) });
  if (nameOf) columns.push({ name: "region", type: "text", of: ({ region }) => spelled(region, nameOf) });
  if (groupColumns.length > 0) addGroup("group", ({ group }) => group);
  if (groupColumns.length > 1) {
    for (const [i, { column }] of groupColumns.entries())
      addGroup(`group_${column}`, ({ groups }) => groups?.[i]);
  }
  return columns;
}

export function placeOf(
  study: Study,
  { region, group }: Placed,
  i: number,
  numbered = study.regions.areListed,
): Place {
  return { ...(numbered && study.regions.place(region[i])), ...study.places[group[i]] };
}

/** The words before a result, with their colon. */
export function placeText(
  { box, region, group, groups }: Place,
  { regions, groupColumns }: Study,
  more: readonly string[] = [],
): string {
  const kind = regions.kind === "grid" ? "tile" : "region";
  const words = [
    ...(region !== undefined ? [`${kind} ${region}`] : regions.kind === "regions" ? [`box ${box}`] : []),
    ...(group === undefined
      ? []
      : (groups ?? [group]).map((value, i) => `${groupColumns[i].column} ${value}`)),
    ...more,
  ];
  return words.length > 0 ? printable(`${words.join(", ")}: `) : "";
}

/** The lines of a result's two ends, indented, with their words one above the other. */
export function endLines(first: readonly string[], second: readonly string[]): string {
  const ends = [first.map(printable), second.map(printable)];
  const widths = ends[0].map((word, i) => Math.max(word.length, ends[1][i].length));
  const line = (words: string[]): string => words.map((word, i) => word.padEnd(widths[i])).join("  ");
  return ends.map((words) => `  ${line(words).trimEnd()}\n`).join("");
}
