/**
 * The groups that a file chooses for itself. Its *frames* are the columns that may put points in different spaces:
 * time points and planes always do, images do if their coordinates overlap, and zones of a projection cannot be joined.
 */
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, Dataset } from "@crcp/io";
import { DataError, matches, quote } from "@crcp/io/portable";
import { axisOf, columnOf } from "./axes.js";
import { groupsOf } from "./groups.js";
import type { JoinedDataset } from "./join.js";
import type { Say } from "./notices.js";
import { betweenOf, choiceOf, conditionsOf, gapsOf, isSelection } from "./options/parse.js";
import type { PairTableOptions } from "./options/types.js";

export type Frame = NonNullable<Dataset["frames"]>[number];

/** Tiles of one slide share at most a margin. Images that share more than this of each axis have origins of their own. */
const MARGIN = 0.25;
/** So many of the largest images are compared. */
const COMPARED = 1000;
export const NO_VALUE = "(none)";

/**
 * @param given The groups that the options ask for. The frames that are chosen divide those further.
 * @param tracks Whether the colors are tracks, which run through time points.
 */
export function framesApart(
  data: JoinedDataset,
  given: readonly Categories[],
  options: PairTableOptions,
  say: Say,
  tracks = false,
): Frame[] {
  const chosen: Frame[] = [];
  const split = data.rows.length - (options.against?.rows.length ?? 0);
  for (const found of data.frames ?? []) {
    const frame = found.kind === "zone" ? found : withLacking(found, split);
    if (!frame) continue;
    const { column, kind, codes } = frame;
    if (frame.labels.length < 2) continue;
    const groups = [...given, ...chosen];
    if (kind === "zone") refuseZones(frame, groups);
    if (kind === "zone" || isUsed(frame, data, options)) continue;
    if (tracks && kind === "time" && !determines(data.colors, data.labels.length, (i) => codes[i])) continue;
    const boxes = boxesOf(frame, groups, data);
    // A column with a value for each row names the rows, and no images.
    if (boxes.every(({ size }) => kind === "image" && size === 1)) continue;
    const name = quote(column);
    if (kind === "image" && !overlap(boxes)) {
      say(
        "choice",
        msg`the points of each ${name} lie side by side, so they are taken as tiles of one space; ${option("by", column)} answers each alone`,
        "tiles",
      );
      continue;
    }
    const reason = kind === "image" ? ", since their coordinates overlap" : "";
    say("choice", msg`each ${name} is answered alone${reason}; ${option("by", "none")} pools them`, "groups");
    chosen.push({ ...frame, labels: frame.labels.map((label) => label || NO_VALUE) });
  }
  return chosen;
}

/**
 * The points of a file that lacks the column are a frame of their own. But if a whole side of `against` lacks it, no
 * pair has two frames, and there is nothing to part.
 */
function withLacking(frame: Frame, split: number): Frame | undefined {
  const { codes, labels } = frame;
  if (!codes.includes(-1)) return frame;
  const sides = [codes.subarray(0, split), codes.subarray(split)];
  if (sides.some((side) => side.length > 0 && side.every((code) => code < 0))) return undefined;
  return { ...frame, codes: codes.map((code) => (code < 0 ? labels.length : code)), labels: [...labels, ""] };
}

/** Whether the points of each code have one value. */
function determines(codes: Int32Array, count: number, valueAt: (point: number) => number): boolean {
  const values = new Float64Array(count).fill(NaN);
  for (let i = 0; i < codes.length; i++) {
    if (Number.isNaN(values[codes[i]])) values[codes[i]] = valueAt(i);
    else if (values[codes[i]] !== valueAt(i)) return false;
  }
  return true;
}

function refuseZones({ column, codes, labels }: Frame, groups: readonly Categories[]): void {
  for (const { members = codes.keys() } of groupsOf(groups)) {
    let first = -1;
    for (const i of members) {
      if (!labels[codes[i]]) continue;
      if (first < 0) first = codes[i];
      if (codes[i] === first) continue;
      throw new DataError(
        msg`the column ${quote(column)} has the zones ${labels[first]} and ${labels[codes[i]]}, whose coordinates are not in one plane; use longitude and latitude, or take each zone alone with ${option("by", column)}`,
        { column },
      );
    }
  }
}

/** Whether the question is about pairs from different frames. */
function isUsed(
  { column, kind, codes, labels }: Frame,
  data: JoinedDataset,
  options: PairTableOptions,
): boolean {
  const isIt = (name: unknown): boolean => name !== undefined && matches(String(name), [column]).length > 0;
  const between = betweenOf(options);
  const ends = [options.whereA, options.whereB].map((conditions, side) => {
    const { bounds, filters } = conditionsOf(conditions, side === 0 ? "whereA" : "whereB");
    const choices = between?.[side] ?? "any";
    const chosen =
      choices === "any" || isSelection(choices)
        ? []
        : choices.map((choice) => choiceOf(choice, data.columns));
    return [...bounds, ...filters, ...chosen].some((item) => typeof item === "object" && isIt(item.column));
  });
  if (kind === "time" && ends.some(Boolean)) return true;
  if (isIt(options.per) || isIt(data.colorColumn) || ends.every(Boolean)) return true;
  // A gap in the time at which each frame was taken is a use of the frames too.
  return gapsOf(options).some((gap) => {
    const axis = axisOf(gap.column, data);
    if (kind === "time" && data.axes[axis].kind !== "number") return true;
    const values = columnOf(data, axis);
    return values.some((value) => value !== values[0]) && determines(codes, labels.length, (i) => values[i]);
  });
}

interface Box {
  group: number;
  size: number;
  min: number[];
  max: number[];
}

/** The box around each frame's points in each group, for the groups that have several frames. */
function boxesOf(
  { codes }: Frame,
  groups: readonly Categories[],
  { coords, dims, coordinateAxes }: Dataset,
): Box[] {
  const all: Box[][] = [];
  for (const { members } of groupsOf(groups)) {
    const boxes = new Map<number, Box>();
    let [box, code]: [Box | undefined, number] = [undefined, -1];
    for (let at = 0; at < (members ?? codes).length; at++) {
      const i = members ? members[at] : at;
      if (codes[i] !== code) [box, code] = [boxes.get(codes[i]), codes[i]];
      if (!box) {
        box = {
          group: all.length,
          size: 0,
          min: coordinateAxes.map(() => Infinity),
          max: coordinateAxes.map(() => -Infinity),
        };
        boxes.set(code, box);
      }
      box.size++;
      for (let axis = 0; axis < coordinateAxes.length; axis++) {
        box.min[axis] = Math.min(box.min[axis], coords[i * dims + axis]);
        box.max[axis] = Math.max(box.max[axis], coords[i * dims + axis]);
      }
    }
    all.push(boxes.size > 1 ? [...boxes.values()] : []);
  }
  return all.flat();
}

/** Whether a fair share of the points are in images that lie on top of others. A few stray ones do not decide. */
function overlap(all: Box[]): boolean {
  const boxes = all.length > COMPARED ? all.sort((p, q) => q.size - p.size).slice(0, COMPARED) : all;
  const covers = (p: Box, q: Box): boolean =>
    p !== q &&
    p.group === q.group &&
    p.min.every((_, axis) => {
      const shared = Math.min(p.max[axis], q.max[axis]) - Math.max(p.min[axis], q.min[axis]);
      return shared >= MARGIN * Math.min(p.max[axis] - p.min[axis], q.max[axis] - q.min[axis]);
    });
  const sizeOf = (some: Box[]): number => some.reduce((sum, { size }) => sum + size, 0);
  return sizeOf(boxes.filter((p) => boxes.some((q) => covers(p, q)))) >= MARGIN * sizeOf(boxes);
}
