/** The table of `crcp encounters --summary`: how often and for how long each two tracks were close. */
import { LimitError, OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted } from "@crcp/io/portable";
import type { Association } from "@crcp/tracks";
import { type Answer, type Batch, type Column, fieldsOf } from "../answer.js";
import type { EncounterTableOptions } from "../options/types.js";
import { type Place, placeOf, placeText } from "../places.js";
import { distanceText } from "../spelling.js";
import type { Study } from "../study.js";
import { SECOND } from "../units.js";
import { type Setting, TrackQuestion } from "./search.js";
import { inBatches, numberColumn, type Results, short, timeColumn, timeOn, trackColumns } from "./table.js";

/** Two tracks that never met have null for `distance`, `first` and `last`. */
export interface EncounterSummaryRow extends Place {
  colors: [string, string];
  encounters: number;
  /** How long they were close, and how long both had a position. In seconds to the millisecond, unless the time is plain numbers. */
  together: number;
  tracked: number;
  distance: number | null;
  /** The start of the first encounter, and the end of the last. */
  first: number | string | null;
  last: number | string | null;
}

export async function summarizeEncounters(
  study: Study,
  options: EncounterTableOptions,
): Promise<Answer<Batch<EncounterSummaryRow>>> {
  const question = await TrackQuestion.open(study, options);
  const { names, timeUnit } = question;
  const { maxDistance } = question.options;
  if (maxDistance === undefined)
    throw new OptionError(
      msg`${option("summary")} needs ${option("maxDistance")}, which says how close an encounter is`,
    );
  const seconds = (span: number): number => (timeUnit ? Math.round(span * timeUnit) / SECOND : span);
  const columns: Column<Results<Association>>[] = [
    ...trackColumns(question),
    {
      name: "encounters",
      type: "integer",
      of: ({ results }) => Int32Array.from(results, ({ encounters }) => encounters),
    },
    numberColumn<Association>("together", seconds),
    numberColumn<Association>("tracked", seconds),
    numberColumn<Association>("distance"),
    timeColumn<Association>(question, "first"),
    timeColumn<Association>(question, "last"),
  ];

  function batchOf(found: Results<Association>): Batch<EncounterSummaryRow> {
    const row = (i: number): EncounterSummaryRow => {
      const { colors, encounters, together, tracked, distance = null, first, last } = found.results[i];
      return {
        ...placeOf(study, found, i),
        colors: [names[colors[0] as number], names[colors[1] as number]],
        encounters,
        together: seconds(together),
        tracked: seconds(tracked),
        distance,
        first: first === undefined ? null : timeOn(question, first),
        last: last === undefined ? null : timeOn(question, last),
      };
    };
    const text = (i: number): string => {
      const { colors, encounters, together, tracked, distance, first, last, ...place } = row(i);
      const unit = timeUnit ? " s" : "";
      const start = `${placeText(place, study, [colors.join(" and ")])}${counted(encounters, "encounter")}, together ${short(together)} of ${short(tracked)}${unit}`;
      if (distance === null) return `${start}\n`;
      return `${start}\n  closest ${distanceText(distance, study.data)}, from ${short(first ?? "")} to ${short(last ?? "")}\n`;
    };
    return { length: found.results.length, columns: () => columns.map(({ of }) => of(found)), row, text };
  }
  const ask = ({ tracks, range }: Setting): Association[] => {
    try {
      return tracks.associations(range, { ...question.options, maxDistance });
    } catch (error) {
      if (!(error instanceof LimitError) || error.code !== "too-many-tracks") throw error;
      throw new LimitError(msg`${error.text}: add ${option("top", Infinity)}`);
    }
  };
  return { fields: fieldsOf(columns), batches: inBatches(question, ask, batchOf) };
}
