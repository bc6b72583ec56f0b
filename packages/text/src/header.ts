/** Finds a table's header among titles, comments, further rows of names and a row of units. */
import { coordinateCandidates, matches, namedColumns, type ReadOptions, toLabel } from "@crcp/table";
import { type Cells, isComment, isFilled, mode, valueCount } from "./cells.js";

const UNIT =
  /^([nµμumck]?m|microns?|meters?|metres?|ft|px|pixels?|Å|°[EN]?|deg(rees?)?([ _]\w+)?|s|UTC|-|[([].*[)\]])$/i;
const TYPE = /^(numeric|number|continuous|real|double|(float|int)(32|64)?|integer)$/i;

export interface Header {
  /** The position of its first row. */
  start: number;
  /** The position of the row after its last. */
  end: number;
  names: string[];
  /** All the names, if there are several rows of them. */
  otherNames?: string[];
}

export function findHeader(rows: readonly Cells[], options: ReadOptions): Header | undefined {
  const found = findNames(rows, options);
  if (found < 0) return undefined;
  // TrackMate writes three rows of names, which all tell the same coordinates.
  const axesOf = (row: Cells): string => coordinateCandidates(namesOf(row))[0]?.join() ?? "";
  const axes = axesOf(rows[found]);
  const repeats = (row: Cells = []): boolean =>
    axes !== "" &&
    row.length === rows[found].length &&
    !isComment(row) &&
    valueCount(row) === 0 &&
    axesOf(row) === axes;
  let start = found;
  let end = found + 1;
  while (repeats(rows[start - 1])) start--;
  while (repeats(rows[end])) end++;
  const all = rows.slice(start, end).map(namesOf);
  if (all.length === 1) return { start, end, names: all[0] };
  // A column takes the name by which the options know it.
  const names = [...all[0]];
  for (const name of namedColumns(options)) {
    const own = all.find((row) => matches(name, row).length > 0) ?? [];
    for (const column of matches(name, own)) names[column] = own[column];
  }
  return { start, end, names, otherNames: all.flat() };
}

/** Whether the row gives the columns' units or types. */
export function isUnits(row: Cells = []): boolean {
  return (
    valueCount(row) === 0 && row.map(toLabel).filter((text) => UNIT.test(text) || TYPE.test(text)).length > 1
  );
}

/** A row as column names. A header may be written as a comment: `# x y label`. */
function namesOf(row: Cells): string[] {
  const names = row.map(toLabel);
  if (!isComment(row) || names.length < 2) return names;
  const first = names[0].replace(/^[#%/]+\s*/, "");
  return first === "" ? names : [first, ...names.slice(1)];
}

/** The position of a row of names, or -1. It stands above the first full row that holds values. */
function findNames(rows: readonly Cells[], options: ReadOptions): number {
  const filled = rows.map((row) => row.filter(isFilled).length);
  const values = rows.map((row) => (isComment(row) ? 0 : valueCount(row)));
  const usual = mode(filled.filter((_, i) => values[i] > 0).slice(-100));
  const enough = values.some((count) => count > 1) ? 2 : 1;
  const found = rows.findIndex((_, i) => values[i] >= enough && 2 * filled[i] > usual);
  const firstData = found < 0 ? rows.length : found;

  // The first row with values may itself be the header, if some columns are named by years.
  const upper = rows.slice(0, firstData + 1);
  const given = options.coords?.filter((name) => !/^\d+$/.test(name)) ?? [];
  const namesAxes = (row: Cells): boolean => {
    const names = namesOf(row);
    if (given.length === 0) return coordinateCandidates(names).length > 0;
    return given.every((name) => matches(name, names).length > 0);
  };
  // A comment between the header and the rows may speak of the coordinates too.
  const named = upper.findLastIndex((row) => !isComment(row) && namesAxes(row));
  const last = upper.findLastIndex(namesAxes);
  if (last >= 0) return named >= 0 && rows[named].length === rows[found]?.length ? named : last;

  // A column of geometries may stand alone under its name.
  if (found > 0 && filled[found] === 1 && values[found] === 2) {
    return upper.findIndex((row, i) => i < found && !isComment(row));
  }
  const above = [...filled.keys()].slice(0, firstData).filter((i) => filled[i] > 1 && 2 * filled[i] > usual);
  const plain = above.filter((i) => !isComment(rows[i]));
  if (plain.length > 0) return plain.reduce((best, i) => (filled[i] > filled[best] ? i : best));
  if (found < 0) return 0;
  return above.findLast((i) => rows[i].length === rows[found].length && valueCount(rows[i]) < 2) ?? -1;
}
