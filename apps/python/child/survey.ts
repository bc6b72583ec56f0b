/** What Dask must know of a table to cut it into tiles: for each row its role, its group and its key along one axis. */
import {
  endsOf,
  groupsOf,
  isOnGlobe,
  radiiOf,
  readLimits,
  type Study,
  TrackQuestion,
} from "@crcp/dataset/internal";
import { UnsupportedError } from "@crcp/geometry";
import type { Categories } from "@crcp/table";
import { columnsToAdd, sendColumns } from "./jobs.js";
import { keywordOf } from "./keywords.js";
import { type Job, open, type Request, type Whole } from "./open.js";

/** As in `_dask/tiles.py`. A row that a condition rejects is 0. */
const [IDLE, POINT, WITNESS] = [1, 2, 3];
/** No degree of latitude is shorter, on the sphere or on the ellipsoid. */
const METERS_IN_A_DEGREE = 110_574;

export async function survey(request: Request): Promise<object> {
  const job = await open(request);
  const { study, options, files, tables, against } = job;
  const [{ data }] = files;
  const { rows, rowCount = 0, idleRows = [] } = data;
  if (rows.some((row, i) => row === rows[i - 1]))
    throw new UnsupportedError("a Dask frame may have only one point in each row");
  const added = against ? [] : columnsToAdd(job).map(([index]) => index);
  if (data.idColumn !== undefined) added.push(tables.table.columns.indexOf(data.idColumn));

  const tracks =
    request.question === "encounters" ? await TrackQuestion.open(study, options as never) : undefined;
  const strips = tracks ? { axis: tracks.timeAxis, scale: 1, limit: tracks.maxGap } : stripsOf(job, request);
  // A track moves on from one bin of time to the next.
  const isTime = ({ column }: Categories, i: number): boolean =>
    typeof study.groupings[i] === "object" && column === study.data.axes[strips.axis].name;
  const parting = study.groupColumns.filter((column, i) => !(tracks && isTime(column, i)));

  const [role, group, key] = [new Int32Array(rowCount), new Int32Array(rowCount), new Float64Array(rowCount)];
  for (const row of idleRows) role[row - 1] = IDLE;
  for (const row of rows) role[row - 1] = IDLE;
  const groups = request.whole?.groups ?? [];
  const numbers = new Map(groups.map((name, number) => [name, number]));
  const { coords, dims } = study.data;
  for (const { place, members = rows.keys() } of groupsOf(parting)) {
    const name = JSON.stringify(place);
    const number = numbers.get(name) ?? groups.push(name) - 1;
    for (const i of members) {
      if (i >= rows.length) break;
      [role[rows[i] - 1], group[rows[i] - 1], key[rows[i] - 1]] = [
        POINT,
        number,
        coords[i * dims + strips.axis],
      ];
    }
  }
  if (!request.whole?.labels)
    for (const i of await witnesses(study, options, rows.length))
      role[rows[i] - 1] += Number(role[rows[i] - 1] === POINT) * (WITNESS - POINT);
  sendColumns({ role, group, key });

  const apart = study.frames.map(({ column }) => column);
  const labeled = [data.groups ?? [], data.kept ?? [], data.frames ?? []].flat();
  const orders = Object.fromEntries(labeled.map(({ column, labels }) => [column, labels]));
  const whole: Whole = { labels: data.labels, orders, apart, groups, axis: strips.axis };
  const settled = {
    color: options.color ?? (data.colorColumn || undefined),
    by: [...study.groupings, ...apart, "none"],
    dateOrder: data.dateOrder,
  };
  return {
    whole,
    // These are not read here, but travel with the tiles.
    carried: added.filter((index) => index >= 0),
    keywords: Object.fromEntries(Object.entries(settled).map(([name, value]) => [keywordOf(name), value])),
    grouped: parting.length > 0,
    periodic: study.indexer.isPeriodic,
    scale: strips.scale || null,
    limit: strips.limit,
    top: options.top && String(options.top),
  };
}

/** The axis of the strips, the least distance for each unit along it, and the greatest distance that is asked about. */
function stripsOf(
  { study, options }: Job,
  { question, whole }: Request,
): { axis: number; scale: number; limit?: number } {
  const { data, measure } = study;
  const limit =
    question === "count"
      ? Math.max(...radiiOf(study, options as never).radii)
      : readLimits(data, options).maxDistance;
  if (isOnGlobe(measure)) return { axis: 1, scale: METERS_IN_A_DEGREE, limit };
  const scaleOf = (axis: number): number => measure.weights?.[axis] ?? 1;
  const spreadOf = (axis: number): number => {
    const step = Math.ceil(data.rows.length / 1000);
    const sample = Float64Array.from(
      { length: data.rows.length / step },
      (_, i) => data.coords[i * step * data.dims + axis],
    ).sort();
    return scaleOf(axis) * (sample[(3 * sample.length) >> 2] - sample[sample.length >> 2]) || 0;
  };
  const axis =
    whole?.axis ??
    data.coordinateAxes.toSorted((p, q) => spreadOf(q) - spreadOf(p) || scaleOf(q) - scaleOf(p))[0];
  return { axis, scale: scaleOf(axis), limit };
}

/** The first point of each group and image, of each label, and of each color among those that may be neighbors. */
async function witnesses(study: Study, options: Job["options"], count: number): Promise<number[]> {
  const { colors, kept = [], frames = [] } = study.data;
  const { second } = await endsOf(study, undefined, options);
  const found: number[] = [];
  for (const { members } of groupsOf([...study.groupColumns, ...frames])) found.push(members?.[0] ?? 0);
  const allowed = second.mask && colors.map((color, i) => (second.mask?.[i] ? color : -1));
  for (const codes of [colors, allowed ?? [], ...[...kept, ...frames].map((column) => column.codes)]) {
    const seen = new Set<number>();
    for (let i = 0; i < codes.length; i++)
      if (codes[i] !== codes[i - 1] && seen.size < seen.add(codes[i]).size) found.push(i);
  }
  return found.filter((i) => i < count);
}
