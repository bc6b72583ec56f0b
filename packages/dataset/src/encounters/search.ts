/** A dataset as tracks, and the question that is put to them in each group and region. */

import { FIRST, SECOND } from "@crcp/core/internal";
import { intersection, OptionError, type RangeLike, UnsupportedError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { counted, DataError, matches, quote } from "@crcp/io/portable";
import type { ApproachOptions, indexTracks, Position, TrackIndex } from "@crcp/tracks";
import { axisOf } from "../axes.js";
import { valuesOf } from "../columns.js";
import { endsOf } from "../ends.js";
import { type GroupPlace, groupsOf } from "../groups.js";
import { rowError, rowText } from "../join.js";
import { metricName, toMetric } from "../measure.js";
import { betweenOf, gapsOf } from "../options/parse.js";
import type { Amount, EncounterTableOptions } from "../options/types.js";
import { isOrdered } from "../pairs/table.js";
import { coordsOf, type Members, membersWhere } from "../select.js";
import { valueOn } from "../spelling.js";
import type { Study } from "../study.js";
import { epochUnit, readDistance } from "../units.js";
import { timeWindows } from "./time-windows.js";

/** One group's tracks in one region. */
export interface Setting {
  /** A position in the study's `places`. */
  group: number;
  region: number;
  range: RangeLike | undefined;
  tracks: TrackIndex;
  /** The dataset's position of each fix of `tracks`. */
  members: Members;
}

const MOST_CONFLICTS_NAMED = 5;
/** A track that is in a second place this often, and at most of its instants, is several movers under one label. */
const CONFLICTS_OF_A_CROWD = 10;

export class TrackQuestion {
  readonly timeAxis: number;
  readonly maxGap: number;
  /** The milliseconds in one unit of the time, unless it is plain numbers. */
  readonly timeUnit: number | undefined;
  /** Each point's track. Under `against`, the second dataset's tracks are others even where their labels are the same. */
  readonly trackOf: Int32Array;
  readonly names: string[];
  options: ApproachOptions = {};
  /** The axes that `against` lacks. If the time is one, its points are places that stay where they are. */
  private readonly lacking: number[];
  private readonly resting: boolean;
  private conflicts = 0;

  private constructor(
    readonly study: Study,
    private readonly index: typeof indexTracks,
  ) {
    const { data, measure, options, split } = study;
    const gaps = gapsOf(options).map(({ column, gap }) => ({ axis: axisOf(column, data), gap }));
    const { axis, gap } =
      gaps.find((some) => data.axes[some.axis].kind !== "number" || /\p{L}$/u.test(String(some.gap))) ??
      gaps[0];
    const time = data.axes[axis];
    this.timeAxis = axis;
    this.maxGap = measure.gaps?.[axis] ?? Infinity;
    this.timeUnit = time.kind === "number" ? epochUnit(valuesOf(time.name, data), gap) : 1;
    if (data.coordinateAxes.includes(axis)) {
      if (data.coordinateAxes.length === 1 || (data.geographic && axis < 2))
        throw new OptionError(
          msg`${option("maxGap")} must name the time, but ${quote(time.name)} is a coordinate of the places`,
        );
      study.say("choice", `${quote(time.name)} is the tracks' time, so it is left out of their distance`);
    }
    const theirs = (options.against ?? data).axes.map(({ name }) => name);
    this.lacking = [...data.axes.keys()].filter(
      (at) => at >= data.coordinateAxes.length && matches(data.axes[at].name, theirs).length === 0,
    );
    this.resting = this.lacking.includes(axis);
    const unknown = gaps.find((some) => some.axis !== axis && this.lacking.includes(some.axis));
    if (unknown)
      throw new OptionError(
        msg`${option("maxGap")} needs ${quote(data.axes[unknown.axis].name)} in the file of ${option("against")} too`,
      );

    const { colors, labels } = data;
    const offset = labels.length;
    this.trackOf =
      split === undefined
        ? colors
        : colors.map((color, i) => (i < split ? color : offset + (this.resting ? i - split : color)));
    this.names =
      split === undefined ? labels : [...labels, ...(this.resting ? this.placeNames(split) : labels)];
    if (this.resting)
      study.say(
        "choice",
        msg`the file of ${option("against")} has no ${quote(time.name)}, so each of its rows is a place that stays where it is`,
      );
  }

  static async open(study: Study, options: EncounterTableOptions): Promise<TrackQuestion> {
    const { data, measure, indexer } = study;
    requireGap(options);
    if (indexer.isPeriodic)
      throw new UnsupportedError(
        msg`encounters take no periodic cell; ${option("periodic", "none")} measures without it`,
      );
    if (measure.base !== 2 && measure.base !== "geo")
      throw new UnsupportedError(`encounters need the metric l2 or geo, not ${metricName(measure)}`);
    if (study.shapes)
      throw new UnsupportedError(
        msg`encounters take no lines or polygons in ${option("against")}; ${option("centroids", true)} takes the polygons' centroids`,
      );
    // It is loaded only for this question, so that the others start sooner.
    const question = new TrackQuestion(study, (await import("@crcp/tracks")).indexTracks);
    const ordered = isOrdered(options, study);
    const between = await question.between(options);
    const maxDistance =
      options.maxDistance === undefined ? undefined : readDistance(options.maxDistance, data, "maxDistance");
    question.options = { maxDistance, k: options.top, ordered: ordered && between !== undefined, between };
    return question;
  }

  *settings(): Generator<Setting> {
    const { study, timeAxis, maxGap } = this;
    const { regions, groupColumns, groupings, data, places } = study;
    const binned = groupings.findIndex(
      (item, i) => typeof item !== "string" && groupColumns[i].column === data.axes[timeAxis].name,
    );
    let legs = 0;
    for (const group of groupsOf(groupColumns.filter((_, i) => i !== binned))) {
      const { tracks, members, moves } = this.tracksOf(group.members);
      legs += moves;
      for (const [place, window] of binned < 0
        ? [[group.place] as const]
        : this.windows(group.place, group.members, binned)) {
        const number = places.push(place) - 1;
        for (let region = 0; region < regions.count; region++) {
          if (regions.isEmpty(region)) continue;
          const range = regions.everywhere ? window : intersection(regions.at(region), window);
          yield { group: number, region, range, tracks, members };
        }
      }
    }
    if (this.conflicts > MOST_CONFLICTS_NAMED)
      study.warn(
        `left out ${counted(this.conflicts, "row")} in all for putting a track in a second place at one instant`,
      );
    if (legs === 0 && maxGap > 0 && data.rows.length > 0)
      study.warn(
        msg`no two fixes of a track are within ${option("maxGap")}, so only fixes at the very same instant meet`,
      );
  }

  /** Where a track is, with its fixes by the dataset's positions. */
  positionAt({ tracks, members }: Setting, track: number, time: number): Position {
    const position = tracks.positionAt(track, time) as Position;
    return members
      ? { coords: position.coords, before: members[position.before], after: members[position.after] }
      : position;
  }

  /** A place goes by its color if that tells it from the others, else by its id or its row. */
  private placeNames(split: number): string[] {
    const { colors, labels, ids, rows, idColumn, axes } = this.study.data;
    const own = colors.subarray(split);
    const repeats = new Set(own).size < own.length;
    const otherTime = repeats && this.study.options.against?.columns.find((name) => /time/i.test(name));
    if (otherTime) {
      throw new OptionError(
        msg`the file of ${option("against")} has ${quote(otherTime)} but no ${quote(axes[this.timeAxis].name)}; if it holds tracks, give the two columns one name, and if it holds places, name each with ${option("againstColor")}`,
      );
    }
    const distinct = !repeats && (own.length > 1 || idColumn === undefined);
    return Array.from(own, (color, at) =>
      distinct ? labels[color] : ids?.at(split + at) || `${labels[color]} row ${rows[split + at]}`,
    );
  }

  private async between(options: EncounterTableOptions): Promise<ApproachOptions["between"]> {
    const { study, trackOf, names } = this;
    const ends = await endsOf(study, betweenOf(options), options);
    if (study.split === undefined && [ends.first, ends.second].every(({ colors, mask }) => !colors && !mask))
      return undefined;
    const ofTracks = new Int8Array(names.length).fill(-1);
    for (const [point, roles] of ends.roles().entries()) {
      const track = trackOf[point];
      if (ofTracks[track] >= 0 && ofTracks[track] !== roles) {
        const [name] = (["whereA", "whereB", "between", "only"] as const).filter(
          (some) => options[some] !== undefined,
        );
        throw new OptionError(
          msg`${option(name)} chooses whole tracks, but its column changes along ${quote(names[track])}, at ${rowText(study.data, point)}`,
        );
      }
      ofTracks[track] = roles;
    }
    const having = (role: number): number[] =>
      [...names.keys()].filter((track) => ofTracks[track] > 0 && ofTracks[track] & role);
    return [having(FIRST), having(SECOND)];
  }

  /** @returns `moves` counts the legs, less those that keep a place where it is. */
  private tracksOf(group: Members): { tracks: TrackIndex; members: Members; moves: number } {
    const { study, timeAxis, maxGap, trackOf, lacking, resting } = this;
    const { data, measure, split = Infinity } = study;
    const { dims } = data;
    const all = lacking.length > 0 ? membersWhere(data, group, () => true) : group;
    // A place is a track with two fixes, at the first and the last moment of the others.
    const places = (resting && all?.filter((i) => i >= split)) || new Int32Array();
    const members =
      all &&
      new Int32Array(all.length + places.length).map((_, at) =>
        at < all.length ? all[at] : places[at - all.length],
      );
    const coords = members ? coordsOf(data, members) : data.coords;
    if (members && all) {
      const { min, max } = study.regions.within.at(0);
      let [first, last] = [Infinity, -Infinity];
      for (let at = 0; members[at] < split; at++) {
        first = Math.min(first, coords[at * dims + timeAxis]);
        last = Math.max(last, coords[at * dims + timeAxis]);
      }
      for (let at = 0; at < members.length; at++) {
        // Bounds on what a point lacks do not hold for it.
        for (const axis of members[at] < split ? [] : lacking)
          coords[at * dims + axis] = Math.max(min[axis], Math.min(max[axis], 0));
        if (resting && members[at] >= split && first <= last)
          coords[at * dims + timeAxis] = at < all.length ? first : last;
      }
    }
    const pick = (column: Int32Array): Int32Array => (members ? members.map((i) => column[i]) : column);
    const { segments } = data;
    const gaps = measure.gaps?.with(timeAxis, Infinity);
    try {
      const tracks = this.index(
        { coords, colors: pick(trackOf), dims },
        {
          metric: toMetric({ ...measure, gaps: undefined }),
          maxGap: resting ? (track) => ((track as number) < data.labels.length ? maxGap : Infinity) : maxGap,
          timeAxis,
          gaps: gaps?.some(Number.isFinite) ? gaps : undefined,
          segments: segments && pick(segments),
        },
      );
      this.review(tracks, members);
      return { tracks, members, moves: Math.max(0, tracks.legCount - places.length) };
    } catch (error) {
      throw rowError(error, data, members);
    }
  }

  private review({ conflicts }: TrackIndex, members: Members): void {
    const { study, trackOf, names, timeAxis } = this;
    const { data } = study;
    if (conflicts.length === 0) return;
    const at = (fix: number): number => members?.[fix] ?? fix;
    const text = (kept: number, dropped: number): string => {
      const time = valueOn(data.axes[timeAxis], data.coords[at(kept) * data.dims + timeAxis]);
      return `${quote(names[trackOf[at(kept)]])} is in two places at ${time}, in ${rowText(data, at(kept))} and ${rowText(data, at(dropped))}`;
    };
    const [fixes, doubled] = [new Int32Array(names.length), new Int32Array(names.length)];
    for (const i of members ?? trackOf.keys()) fixes[trackOf[i]]++;
    for (const { kept } of conflicts) doubled[trackOf[at(kept)]]++;
    const crowd = conflicts.find(
      ({ kept }) =>
        doubled[trackOf[at(kept)]] >= Math.max(CONFLICTS_OF_A_CROWD, fixes[trackOf[at(kept)]] / 3),
    );
    if (crowd) {
      throw new DataError(
        msg`${text(crowd.kept, crowd.dropped)}, and so at most of its times; if the label is shared by several, tell them apart with ${option("color")} or ${option("by")}, and if not, give finer times`,
      );
    }
    for (const { kept, dropped } of conflicts)
      if (this.conflicts++ < MOST_CONFLICTS_NAMED) study.warn(`${text(kept, dropped)}; the first is used`);
  }

  /** Each bin of time as a range, with the group's place and the bin's start at position `binned` in it. */
  private *windows(
    { group, groups = group === undefined ? [] : [group] }: GroupPlace,
    members: Members,
    binned: number,
  ): Generator<readonly [GroupPlace, RangeLike]> {
    const { study, timeAxis, maxGap, resting } = this;
    const { data, groupings, split = Infinity } = study;
    const { step } = groupings[binned] as { step: Amount };
    const times = coordsOf(
      data,
      membersWhere(data, members, (i) => !resting || i < split),
      [timeAxis],
    );
    const axis = data.axes[timeAxis];
    const unit = epochUnit({ column: axis.name, kind: axis.kind, values: times }, step);
    const scale = unit ?? 1;
    const sides = (open: number, time: number): number[] =>
      data.axes.map((_, at) => (at === timeAxis ? time / scale : open));
    for (const { label, start, end } of timeWindows(
      times.map((time) => time * scale),
      unit ? { ...axis, kind: "time" } : axis,
      step,
      maxGap * scale,
    )) {
      const values = groups.toSpliced(binned, 0, label);
      const place = { group: values.join(", "), groups: values.length > 1 ? values : undefined };
      yield [place, { min: sides(-Infinity, start), max: sides(Infinity, end) }];
    }
  }
}

export function requireGap(options: Pick<EncounterTableOptions, "maxGap">): void {
  if (gapsOf(options).length > 0) return;
  throw new OptionError(
    msg`encounters need ${option("maxGap")} for the time, such as ${option("maxGap", "timestamp=30min")}: a track moves between fixes that are at most that far apart`,
  );
}
