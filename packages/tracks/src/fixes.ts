/** The fixes in order of track and then time, and where a track is between them. */
import { type Color, type ColoredPoints, lp, OptionError, PointsError, withinGaps } from "@crcp/geometry";
import { asNonNegative, DistanceKernel, Motion, msg, option, PointSet } from "@crcp/geometry/internal";
import { AxisGaps } from "./gaps.js";
import type { Conflict, TrackOptions } from "./types.js";

/** An event is a place and a time: four numbers. */
export const EVENT = 4;
export const TIME = 3;

export class Fixes {
  readonly motion: Motion;
  readonly timeAxis: number;
  readonly labels: readonly Color[];
  readonly conflicts: Conflict[] = [];
  /** Each fix's input position. */
  readonly ids: Int32Array;
  readonly events: Float64Array;
  /** For each fix, the angle of the move to the next one, or −1 if the track does not move on from it. */
  readonly angles: Float64Array;
  /** Track `i` has the fixes from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly gaps: AxisGaps | undefined;
  /** In input order, each fix's track and its row. */
  readonly colors: Int32Array;
  private readonly rows: Float64Array;

  constructor(input: ColoredPoints, { metric = lp(2), maxGap, timeAxis, segments, gaps }: TrackOptions) {
    const dims = input?.dims ?? 2;
    // This checks `dims`, which the motion needs before the points can be read.
    PointSet.from({ coords: [], colors: [], dims });
    this.timeAxis = timeAxis ?? dims - 1;
    this.motion = new Motion(metric, dims, this.timeAxis);
    const points = PointSet.from(input, this.motion.kernel.metric);
    this.rows = points.rows;
    if (segments && segments.length !== points.size)
      throw new OptionError(
        msg`${option("segments")} has ${segments.length} entries, but there are ${points.size} fixes`,
      );
    this.gaps = gaps && new AxisGaps(this, gaps, dims, metric.kind === "great-circle");
    this.colors = points.colors;
    this.labels = points.labels;
    this.starts = new Int32Array(points.labels.length + 1);
    this.ids = this.sort(points);
    // One spare event lets a loop read past the last fix.
    this.events = new Float64Array(EVENT * (points.size + 1));
    this.angles = new Float64Array(points.size).fill(-1);
    this.dropRepeats();
    this.join(maxGap, segments);
  }

  get trackCount(): number {
    return this.labels.length;
  }

  get byteLength(): number {
    return [this.ids, this.events, this.angles, this.starts, this.rows, this.colors].reduce(
      (sum, list) => sum + list.byteLength,
      0,
    );
  }

  time(fix: number): number {
    return this.events[EVENT * fix + TIME];
  }

  movesOn(fix: number): boolean {
    return this.angles[fix] >= 0;
  }

  /** The track's last fix at or before a time, or −1. */
  lastUpTo(track: number, time: number): number {
    let low = this.starts[track];
    for (let high = this.starts[track + 1]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.time(middle) <= time) low = middle + 1;
      else high = middle;
    }
    return low > this.starts[track] ? low - 1 : -1;
  }

  /** How far the path turns between two times on the move from a fix. */
  angle(fix: number, start: number, end: number): number {
    const angle = this.angles[fix];
    return angle > 0 ? (angle * (end - start)) / (this.time(fix + 1) - this.time(fix)) : 0;
  }

  /** Writes the place at a time that is a fix's own, or on its move. At a fix it is exactly that fix's. */
  place(fix: number, time: number, into: Float64Array, to: number): void {
    const { events } = this;
    let at = EVENT * fix;
    const since = time - events[at + TIME];
    if (since > 0) {
      const next = events[at + EVENT + TIME];
      if (time < next) {
        this.motion.placeBetween(
          events,
          at,
          at + EVENT,
          this.angles[fix],
          since / (next - events[at + TIME]),
          into,
          to,
        );
        return;
      }
      at += EVENT;
    }
    into[to] = events[at];
    into[to + 1] = events[at + 1];
    into[to + 2] = events[at + 2];
  }

  /** The same for the whole row, as regions test it. */
  row(fix: number, time: number, into: Float64Array, to: number): void {
    const { motion, rows, ids } = this;
    const { stride } = motion.kernel;
    const from = time > this.time(fix) && time === this.time(fix + 1) ? fix + 1 : fix;
    const at = ids[from] * stride;
    if (time === this.time(from)) {
      for (let axis = 0; axis < stride; axis++) into[to + axis] = rows[at + axis];
      return;
    }
    const share = (time - this.time(fix)) / (this.time(fix + 1) - this.time(fix));
    motion.rowBetween(rows, at, ids[fix + 1] * stride, this.angles[fix], share, into, to);
    into[to + this.timeAxis] = time;
  }

  /** The same for one axis that changes evenly, which all do but longitude and latitude. */
  value(fix: number, time: number, axis: number): number {
    const { stride } = this.motion.kernel;
    const from = this.rows[this.ids[fix] * stride + axis];
    if (time === this.time(fix)) return from;
    const share = (time - this.time(fix)) / (this.time(fix + 1) - this.time(fix));
    const to = this.rows[this.ids[fix + 1] * stride + axis];
    return share === 1 ? to : from + share * (to - from);
  }

  /** A counting sort by track. Most tracks are then in order of time already. */
  private sort({ size, colors, kernel }: PointSet): Int32Array {
    const { starts, rows, timeAxis } = this;
    for (let i = 0; i < size; i++) starts[colors[i] + 1]++;
    for (let track = 1; track < starts.length; track++) starts[track] += starts[track - 1];
    const ids = new Int32Array(size);
    const next = starts.slice();
    const latest = new Float64Array(this.trackCount).fill(-Infinity);
    for (let i = 0; i < size; i++) {
      const time = rows[i * kernel.stride + timeAxis];
      ids[next[colors[i]]++] = i;
      // Infinity marks a track that is out of order, and stays.
      latest[colors[i]] = time < latest[colors[i]] ? Infinity : time;
    }
    const byTime = (a: number, b: number): number =>
      rows[a * kernel.stride + timeAxis] - rows[b * kernel.stride + timeAxis] || a - b;
    for (let track = 0; track < this.trackCount; track++) {
      if (latest[track] === Infinity) ids.subarray(starts[track], starts[track + 1]).sort(byTime);
    }
    return ids;
  }

  /** Fills `events`, with one fix for each instant of a track. */
  private dropRepeats(): void {
    const { starts, ids, events, rows, motion } = this;
    const { stride } = motion.kernel;
    let count = 0;
    for (let track = 0, from = 0; track < this.trackCount; track++) {
      const first = count;
      for (; from < starts[track + 1]; from++) {
        const at = EVENT * count;
        motion.place(rows, ids[from] * stride, events, at);
        events[at + TIME] = rows[ids[from] * stride + this.timeAxis];
        if (count === first || events[at + TIME] > this.time(count - 1)) ids[count++] = ids[from];
        else if ([0, 1, 2].some((i) => events[at + i] !== events[at - EVENT + i])) {
          this.conflicts.push({ kept: ids[count - 1], dropped: ids[from] });
        }
      }
      starts[track] = first;
    }
    starts[this.trackCount] = count;
  }

  private join(maxGap: TrackOptions["maxGap"], segments: TrackOptions["segments"]): void {
    const { starts, events, angles, ids, motion } = this;
    // The kernel judges a gap as every other question does: closed, in the decimals written.
    const judges = new Map<number, DistanceKernel>();
    for (let track = 0; track < this.trackCount; track++) {
      const size = typeof maxGap === "function" ? maxGap(this.labels[track]) : maxGap;
      const gap =
        judges.get(size) ?? new DistanceKernel(withinGaps(lp(1), [asNonNegative(size, "maxGap")]), 1);
      judges.set(size, gap);
      for (let fix = starts[track]; fix + 1 < starts[track + 1]; fix++) {
        const at = EVENT * fix;
        if (gap.comparable(events, at + TIME, at + EVENT + TIME) === Infinity) continue;
        if (segments && segments[ids[fix]] !== segments[ids[fix + 1]]) continue;
        angles[fix] = motion.angle(events, at, at + EVENT);
        if (!Number.isNaN(angles[fix])) continue;
        throw new PointsError(
          `point ${ids[fix + 1]} is opposite its track's last fix on the globe, so no one path joins them`,
          ids[fix + 1],
        );
      }
    }
  }
}
