/** Columns that are added to the user's table, with an entry for each point of the first dataset. */
import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted, quote } from "@crcp/io/portable";
import { type Column, type Field, fieldsOf, gather, spelled, type Values } from "../answer.js";
import type { Study } from "../study.js";
import type { Round } from "./rounds.js";

/** The row gave no point, or its point lacks the value to be in a group. Its new cells are empty. */
export const NO_POINT = -1;
/** The row is outside the range, or is not chosen as the first end. It is not written. */
export const OUTSIDE = -2;

/** Each takes 4 to 12 bytes. */
const MOST_ENTRIES = 2 ** 29;

export interface Additions {
  fields: Field[];
  /** For each point, the first region that holds it, or `NO_POINT` or `OUTSIDE`. */
  regions: Int32Array;
  /** For each row of one of the first input's files, from row 1, the point that speaks for it, or `NO_POINT` or `OUTSIDE`. */
  pointsOfRows(file: number): Int32Array;
  /** The cells of these points. Those of a negative one are null. A column that is not wanted is empty. */
  columns(points: Int32Array, isWanted?: (name: string) => boolean): Values[];
}

/** Notes which points were asked, and in which region first. */
export class Asked {
  readonly size: number;
  readonly regions: Int32Array;
  private found = false;

  /** @param width The entries for each point. `name` is the option that makes them fewer. */
  constructor(
    private readonly study: Study,
    width: number,
    name: string,
  ) {
    const size = study.split ?? study.data.rows.length;
    if (size * width > MOST_ENTRIES) {
      throw new LimitError(
        msg`${counted(width, "number")} for each of ${counted(size, "point")} pass the limit of ${counted(MOST_ENTRIES, "number")}; ask for fewer with ${option(name)}`,
      );
    }
    this.size = size;
    this.regions = new Int32Array(size).fill(OUTSIDE);
    for (const { column, codes, labels } of study.groupColumns) {
      if (codes.subarray(0, size).includes(-1)) {
        throw new OptionError(
          msg`${option("by")} needs ${quote(column)} in the first table, whose rows would otherwise be in every group; for the nearest of each value, make that column the neighbors' color and add ${option("toEach", true)}`,
        );
      }
      const none = labels.indexOf("");
      if (none >= 0)
        for (let point = 0; point < size; point++) if (codes[point] === none) this.regions[point] = NO_POINT;
    }
  }

  /**
   * Takes a round's table, which lists each point `step` times.
   * @returns The region whose points alone may take their entries from it, if they depend on the region.
   */
  mark(round: Round, listed: Int32Array, step: number): number | undefined {
    const { regions } = this;
    this.found ||= listed.length > 0;
    if (this.study.regions.count === 1) {
      for (let at = 0; at < listed.length; at += step) regions[listed[at]] = 0;
      return undefined;
    }
    const cells = round.cells();
    for (const { region, points } of cells) for (const i of points) if (regions[i] < 0) regions[i] = region;
    return round.inside ? cells[0].region : undefined;
  }

  /** @param rank Of a row's several points, the one with the least rank speaks for it. */
  additions(own: Column<Int32Array>[], rank: (point: number) => number): Additions {
    const { study, regions } = this;
    const { nameOf } = study.regions;
    if (!this.found) study.warnIfRegionsMiss();
    const columns: Column<Int32Array>[] = nameOf
      ? [{ name: "region", type: "text", of: (points) => spelled(gather(regions, points), nameOf) }, ...own]
      : own;
    return {
      fields: fieldsOf(columns),
      regions,
      columns: (points, isWanted) =>
        columns.map(({ name, of }) => of(isWanted?.(name) === false ? points.subarray(0, 0) : points)),
      pointsOfRows(file) {
        const { rows } = study.data;
        const [start, end] = study.fileStarts.slice(file);
        const points = new Int32Array(end > start ? rows[end - 1] : 0).fill(NO_POINT);
        for (let i = start; i < end; i++) points[rows[i] - 1] = OUTSIDE;
        for (let i = start; i < end; i++) {
          const known = points[rows[i] - 1];
          const better = regions[i] >= 0 && (known < 0 || rank(i) < rank(known));
          points[rows[i] - 1] = better ? i : Math.max(known, Math.min(regions[i], NO_POINT));
        }
        return points;
      },
    };
  }
}

/** The distances of some points in a table with `width` for each point, at one offset. Infinity is null. */
export function distances(
  table: Float64Array,
  width: number,
  offset: number,
  points: Int32Array,
): Float64Array {
  const column = new Float64Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const distance = points[i] < 0 ? Infinity : table[points[i] * width + offset];
    column[i] = distance < Infinity ? distance : NaN;
  }
  return column;
}
