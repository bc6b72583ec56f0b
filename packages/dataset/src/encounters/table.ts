import type { Dataset } from "@crcp/io";
import type { Approach, Encounter, Position } from "@crcp/tracks";
import {
  type Answer,
  BATCH_ROWS,
  type Batch,
  type Column,
  fieldsOf,
  gather,
  labelColumn,
} from "../answer.js";
import { lineString, mapPosition } from "../geojson.js";
import type { EncounterTableOptions } from "../options/types.js";
import { endLines, type Place, type Placed, placeColumns, placeOf, placeText } from "../places.js";
import { axisColumn, distanceText, valueOn } from "../spelling.js";
import type { Study } from "../study.js";
import { type Setting, TrackQuestion } from "./search.js";

/** Where a track is at the closest moment. */
export interface TrackEnd {
  coords: number[];
  /** The rows of the fixes before and after that moment, counted from 1. */
  rows: [number, number];
  /** Where there are several files, those that the rows are in. */
  files?: [string, string];
}

/** Times are text, in ISO 8601, unless their column holds plain numbers. Only a table of several regions has `box`. */
export interface EncounterRow extends Place {
  colors: [string, string];
  distance: number;
  time: number | string;
  start?: number | string;
  end?: number | string;
  a: TrackEnd;
  b: TrackEnd;
}

/** What a picture of one result needs. */
export interface Meeting {
  timeAxis: number;
  /** The two tracks at their closest moment, with their fixes by the dataset's positions. */
  positions: Position[];
  /** Both tracks from one gap before the meeting to one gap after it. `fixes` are the corners that are no cuts. */
  lines: { color: number; corners: number[][]; fixes: number[][] }[];
}

export interface EncounterBatch extends Required<Batch<EncounterRow>>, Placed {
  distance: Float64Array;
  meeting(i: number): Meeting;
}

/** Results of tracks, each with where it was found. Their colors are positions in the question's `names`. */
export interface Results<Result> extends Placed {
  settings: Setting[];
  results: Result[];
}

const AROUND = ["before", "after"] as const;

type Found = Approach & Partial<Encounter>;
type Located = Results<Found> & { positions: Position[][] };

export async function findEncounters(
  study: Study,
  options: EncounterTableOptions,
): Promise<Answer<EncounterBatch>> {
  const question = await TrackQuestion.open(study, options);
  const { timeAxis, maxGap, names } = question;
  const { maxDistance } = question.options;
  const { data } = study;
  const { axes, rows, files } = data;
  const spatial = data.coordinateAxes.filter((axis) => axis !== timeAxis);
  const times = maxDistance === undefined ? (["time"] as const) : (["time", "start", "end"] as const);
  function endColumns(end: string, side: number): Column<Located>[] {
    const own = spatial.map((axis): Column<Located> => {
      const of = ({ positions }: Located) => Float64Array.from(positions, (both) => both[side].coords[axis]);
      return { name: `${end}_${axes[axis].name}`, type: "number", of };
    });
    const fixes = (when: "before" | "after") => (found: Located) =>
      Int32Array.from(found.positions, (both) => both[side][when]);
    for (const when of AROUND)
      own.push({
        name: `${end}_row_${when}`,
        type: "integer",
        of: (found) => gather(rows, fixes(when)(found)),
      });
    if (files) for (const when of AROUND) own.push(labelColumn(`${end}_file_${when}`, files, fixes(when)));
    return own;
  }
  const columns: Column<Located>[] = [
    ...trackColumns(question),
    numberColumn<Found>("distance"),
    ...times.map((name) => timeColumn<Found>(question, name)),
    ...endColumns("a", 0),
    ...endColumns("b", 1),
  ];

  const endOf = ({ coords, before, after }: Position): TrackEnd => ({
    coords: spatial.map((axis) => coords[axis]),
    rows: [rows[before], rows[after]],
    files: files && [files.labels[files.codes[before]], files.labels[files.codes[after]]],
  });
  function batchOf(found: Results<Found>): EncounterBatch {
    const { settings, results, group, region } = found;
    const positions = results.map(({ colors, time }, i) =>
      colors.map((track) => question.positionAt(settings[i], track as number, time)),
    );
    const row = (i: number): EncounterRow => {
      const { colors, distance, time, start, end } = results[i];
      return {
        ...placeOf(study, found, i),
        colors: [names[colors[0] as number], names[colors[1] as number]],
        distance,
        time: timeOn(question, time),
        start: start === undefined ? undefined : timeOn(question, start),
        end: end === undefined ? undefined : timeOn(question, end),
        a: endOf(positions[i][0]),
        b: endOf(positions[i][1]),
      };
    };
    const meeting = (i: number): Meeting => {
      const { tracks } = settings[i];
      const { colors, time, start = time, end = time } = results[i];
      const lines = colors.flatMap((track, side) =>
        tracks.path(track, start - maxGap, end + maxGap).map((corners) => ({
          color: data.colors[positions[i][side].before],
          corners,
          fixes: corners.filter((corner) => {
            const position = tracks.positionAt(track, corner[timeAxis]);
            return position?.before === position?.after;
          }),
        })),
      );
      return { timeAxis, positions: positions[i], lines };
    };
    return {
      length: results.length,
      group,
      region,
      distance: Float64Array.from(results, ({ distance }) => distance),
      columns: () => columns.map(({ of }) => of({ ...found, positions })),
      row,
      meeting,
      text: (i) => encounterText(row(i), study),
      geometry: (i) => geometryOf(meeting(i), data),
    };
  }
  const ask = ({ tracks, range }: Setting): Found[] =>
    maxDistance === undefined
      ? tracks.closestApproaches(range, question.options)
      : tracks.encounters(range, { ...question.options, maxDistance });
  return { fields: fieldsOf(columns), batches: inBatches(question, ask, batchOf) };
}

export async function* inBatches<Result, B>(
  question: TrackQuestion,
  ask: (setting: Setting) => Result[],
  batchOf: (found: Results<Result>) => B,
): AsyncGenerator<B> {
  let [settings, results]: [Setting[], Result[]] = [[], []];
  let found = false;
  const take = (): B => {
    const [group, region] = (["group", "region"] as const).map((name) =>
      Int32Array.from(settings, (some) => some[name]),
    );
    const batch = batchOf({ settings, results, group, region });
    [settings, results] = [[], []];
    return batch;
  };
  for (const setting of question.settings()) {
    for (const result of ask(setting)) {
      found = true;
      settings.push(setting);
      if (results.push(result) === BATCH_ROWS) yield take();
    }
  }
  if (results.length > 0) yield take();
  if (!found) question.study.warnIfRegionsMiss();
}

/** The columns that say where a result is, and of which two tracks. */
export function trackColumns({ study, names }: TrackQuestion): Column<Results<Pick<Approach, "colors">>>[] {
  const colors = ["a_color", "b_color"].map((name, side) => ({
    name,
    type: "text" as const,
    of: ({ results }: Results<Pick<Approach, "colors">>) => ({
      codes: Int32Array.from(results, ({ colors }) => colors[side] as number),
      labels: names,
    }),
  }));
  return [...placeColumns(study), ...colors];
}

export function numberColumn<Result>(
  name: keyof Result & string,
  convert: (value: number) => number = Number,
) {
  const of = ({ results }: Results<Result>) =>
    Float64Array.from(results, (result) => convert(Number(result[name])));
  return { name, type: "number" as const, of };
}

export function timeColumn<Result>(
  { study, timeAxis }: TrackQuestion,
  name: keyof Result & string,
): Column<Results<Result>> {
  const { kind } = study.data.axes[timeAxis];
  return axisColumn(name, kind, numberColumn<Result>(name, kind === "number" ? Number : Math.round).of);
}

/** Times are given to the millisecond. */
export function timeOn({ study, timeAxis }: TrackQuestion, time: number): number | string {
  const axis = study.data.axes[timeAxis];
  return axis.kind === "number" ? time : valueOn(axis, Math.round(time));
}

/** Interpolation gives more digits than a reader wants. Large numbers, such as seconds since 1970, keep their thousandths. */
export function short(value: number | string): number | string {
  if (typeof value === "string") return value;
  return Number(Math.abs(value) >= 1e6 ? value.toFixed(3) : value.toPrecision(9));
}

/** The distance and its moment, then one line for each track. */
function encounterText(row: EncounterRow, study: Study): string {
  const { colors, distance, time, start, end } = row;
  const spell =
    start === undefined || end === undefined ? "" : `, close from ${short(start)} to ${short(end)}`;
  const [a, b] = [row.a, row.b].map((track, i) => [
    colors[i],
    rowsText(track),
    `(${track.coords.map(short).join(", ")})`,
  ]);
  return `${placeText(row, study)}distance ${distanceText(distance, study.data)} at ${short(time)}${spell}\n${endLines(a, b)}`;
}

function rowsText({ rows: [before, after], files }: TrackEnd): string {
  const [first, second] = files?.map((file) => `${file} `) ?? ["", ""];
  if (first !== second) return `${first}row ${before} to ${second}row ${after}`;
  return before === after ? `${first}row ${before}` : `${first}rows ${before} to ${after}`;
}

/** The lines of the first track, and then those of the second. A lone fix is a line of no length. */
function geometryOf({ lines }: Meeting, data: Dataset): object {
  const position = mapPosition(data);
  return {
    type: "MultiLineString",
    coordinates: lines.flatMap(({ corners }) => {
      const positions = (corners.length > 1 ? corners : [corners[0], corners[0]]).map(position);
      const { type, coordinates } = lineString(positions, data.geographic) as {
        type: string;
        coordinates: unknown[];
      };
      return type === "LineString" ? [coordinates] : coordinates;
    }),
  };
}
