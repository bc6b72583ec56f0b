/** A dataset with all that its tables share: the metric, the regions and the groups. */
import { type CrcpIndex, createIndex } from "@crcp/engine";
import { type Color, OptionError } from "@crcp/geometry";
import { type Message, msg, type Notice, option } from "@crcp/geometry/internal";
import type { Categories, Dataset, Geometry, RowFilter } from "@crcp/io";
import { counted, DataError } from "@crcp/io/portable";
import { gather } from "./answer.js";
import { axisOf, coordinateNames } from "./axes.js";
import { refuseWild, restate } from "./bounds.js";
import { type Frame, framesApart } from "./frames.js";
import { type Group, type GroupPlace, groupColumns, groupsOf, ungrouped } from "./groups.js";
import { Indexer } from "./indexer.js";
import { type JoinedDataset, joinDatasets, rowText, sourcesOf } from "./join.js";
import { isOnGlobe, type Measure, toMetric } from "./measure.js";
import { type Say, speaker } from "./notices.js";
import { conditionsOf, groupingsOf } from "./options/parse.js";
import type { Grouping, StudyOptions } from "./options/types.js";
import { type Regions, regionsOf } from "./regions.js";
import { DIRECT, type Runner } from "./runner.js";
import { type Members, withAxesOf } from "./select.js";

/** What the command has and a library user has not. */
export interface Host {
  /** The saved index that the first dataset was taken from. */
  saved?: CrcpIndex;
  runner?: Runner;
  /** Set if `where` chose the rows, so that a color may be spelled well and still be absent. Lists the values it gave. */
  filters?: readonly RowFilter[];
  /** Whether a point that lacks the value to be in a group is an error. */
  strict?: boolean;
  /** Whether the points are tracks, which may be taken against places that lack their further axes, such as time. */
  tracks?: boolean;
  /** Takes the place of the options' `onNotice` and `onWarning`. */
  onNotice?(notice: Notice): void;
}

/** From this many boxes on, an index pays for itself. */
const REGIONS_WORTH_AN_INDEX = 100;

export class Study {
  /** Under `against`, the number of points of the first dataset. Those of the second follow them. */
  readonly split: number | undefined;
  /** The geometry of each point of `against`, if some are lines or polygons. */
  readonly shapes: readonly Geometry[] | undefined;
  /** The groups that the options ask for. They are the first of `groupColumns`. */
  readonly groupings: Grouping[];
  /** The columns whose values name a group, and those of them that the file chose. */
  readonly groupColumns: Categories[];
  readonly frames: Frame[];
  /** The name of each group that `groups` has given. */
  readonly places: GroupPlace[] = [];
  /** Where each file's points start, and where the last one's end. */
  readonly fileStarts = [0];
  /** The saved index, if it can answer as it is. */
  readonly ready: CrcpIndex | undefined;
  readonly runner: Runner;
  private locator: CrcpIndex | undefined;
  private inRange: Uint8Array | undefined;

  private constructor(
    readonly data: JoinedDataset,
    readonly indexer: Indexer,
    readonly regions: Regions,
    readonly options: StudyOptions,
    readonly host: Host,
    readonly say: Say,
    private readonly exact: ReadonlyMap<number, Float64Array>,
    unchanged: boolean,
  ) {
    const { against } = options;
    this.runner = host.runner ?? DIRECT;
    this.split = against && data.rows.length - against.rows.length;
    this.shapes = against?.shapes;
    for (const source of sourcesOf(data, ""))
      this.fileStarts.push((this.fileStarts.at(-1) as number) + source.data.rows.length);

    const { groupings, pooled } = groupingsOf(options, data.columns);
    const given =
      options.by === undefined && data.groups ? [data.groups] : groupColumns(data, groupings, against, say);
    for (const { count, first, reason } of ungrouped(given)) {
      if (host.strict) throw new DataError(`${rowText(data, first)}: ${reason}`);
      this.warn(`left out ${counted(count, "row")}, first ${rowText(data, first)}: ${reason}`);
    }
    this.groupings = groupings;
    this.frames = pooled ? [] : framesApart(data, given, options, say, host.tracks);
    this.groupColumns = [...given, ...this.frames];
    const saved = unchanged ? host.saved : undefined;
    this.ready = saved && indexer.agreesWith(saved) ? saved : undefined;
  }

  static async open(dataset: JoinedDataset, options: StudyOptions, host: Host = {}): Promise<Study> {
    const say = speaker(options, host.onNotice);
    const { against } = options;
    const { bounds, filters } = conditionsOf(options.where, "where");
    if (filters.length > 0) {
      throw new OptionError(
        msg`${option("where")} takes bounds, each { column, low, high }; readPoints filters rows by their text`,
      );
    }
    refuseUnusable(dataset, against);
    let data = dataset;
    if (against) {
      const others = sourcesOf(against, "second").map((source) =>
        host.tracks ? { ...source, data: withAxesOf(dataset, source.data) } : source,
      );
      data = joinDatasets([...sourcesOf(dataset, "first"), ...others]);
      if (!host.onNotice) for (const { level, text, code } of data.joining ?? []) say(level, text, code);
    }
    if (host.saved) refuseWild(bounds);
    const plain =
      host.saved &&
      !data.sources &&
      bounds.every(({ column }) => data.axes[axisOf(column, data)].kind === "number");
    // A saved index is not unpacked for nothing.
    const restated = plain
      ? { data, bounds, exact: new Map() }
      : await restate(data, bounds, host.tracks ?? false);
    data = restated.data;
    const unchanged = data === dataset && !data.sources;
    const indexer = new Indexer(data, options, say, host.saved);
    const geographic = isOnGlobe(indexer.measure);
    if (geographic !== data.geographic) data = { ...data, geographic };
    // Weights on the first coordinate are there to give distances another unit. A molecule's are always called Å.
    if (data.unit && data.unit !== "Å" && (indexer.measure.weights?.[0] || 1) !== 1)
      data = { ...data, unit: undefined };
    const regions = await regionsOf(data, toMetric(indexer.measure), options, restated.bounds, say);
    indexer.bounds = regions.within.at(0);
    return new Study(data, indexer, regions, options, host, say, restated.exact, unchanged);
  }

  readonly notice = (text: string | Message): void => this.say("info", text);
  readonly warn = (text: string | Message): void => this.say("doubt", text);

  get measure(): Measure {
    return this.indexer.measure;
  }

  /** Threads are started for each job, which pays for one table but not for one in each region. */
  get tableRunner(): Runner {
    return this.regions.count === 1 ? this.runner : DIRECT;
  }

  /** Each group, with its position in `places`. */
  *groups(): Generator<Group & { number: number }> {
    let number = 0;
    for (const group of groupsOf(this.groupColumns)) {
      this.places[number] = group.place;
      yield { ...group, number: number++ };
    }
  }

  /** The points in the first region. */
  membersInRange(): Members {
    return this.regions.everywhere ? undefined : this.pointsIn(0).sort();
  }

  /** The same as an entry for each point. */
  maskOfRange(): Uint8Array | undefined {
    if (this.inRange || this.regions.everywhere) return this.inRange;
    this.inRange = new Uint8Array(this.data.rows.length);
    for (const i of this.pointsIn(0)) this.inRange[i] = 1;
    return this.inRange;
  }

  /** The points in a region, in no stated order. */
  pointsIn(region: number): Int32Array {
    const { regions, data } = this;
    const metric = toMetric(this.measure);
    if (regions.count === 1 || regions.isEmpty(region)) return regions.pointsIn(region, data, metric);
    this.locator ??= createIndex(
      { coords: data.coords, dims: data.dims, colors: new Int32Array(data.rows.length) },
      { metric, lazy: true },
    );
    return this.locator.pointsIn(regions.at(region));
  }

  /** An index of some points, whose colors are their codes or else `colors`. The saved one keeps its own colors. */
  index(members: Members, colors?: ArrayLike<Color>): CrcpIndex {
    if (!members && !colors) {
      if (this.ready) return this.ready;
      if (this.host.saved)
        this.notice("the settings differ from those of the saved index, so its points are indexed anew");
    }
    const lazy = (this.regions.boxes?.count ?? 0) < REGIONS_WORTH_AN_INDEX;
    return this.indexer.index(
      members,
      lazy,
      colors ?? (members ? gather(this.data.colors, members) : this.data.colors),
    );
  }

  /**
   * The codes of some points' colors, and a column for each axis; −1 and NaN for a negative position.
   * A saved index gives them without unpacking all its points.
   */
  pointsAt(positions: Int32Array): { colors: Int32Array; axes: Float64Array[] } {
    const { data, ready } = this;
    const { dims } = data;
    const axes = data.axes.map(() => new Float64Array(positions.length).fill(NaN));
    if (!ready) {
      const { coords } = data;
      for (const [axis, column] of axes.entries()) {
        const exact = this.exact.get(axis);
        for (let at = 0; at < positions.length; at++)
          if (positions[at] >= 0)
            column[at] = exact ? exact[positions[at]] : coords[positions[at] * dims + axis];
      }
      return { colors: gather(data.colors, positions), axes };
    }
    const codes = new Map(ready.colors.map((color, code) => [color, code]));
    const colors = positions.map((i, at) => {
      if (i < 0) return -1;
      const { color, coords } = ready.point(i);
      for (let axis = 0; axis < dims; axis++) axes[axis][at] = coords[axis];
      return codes.get(color) as number;
    });
    return { colors, axes };
  }

  /** For a table that came out empty: regions that miss every point are usually in other units or axes. */
  warnIfRegionsMiss(): void {
    const { regions, data } = this;
    if (!regions.kind || regions.kind === "grid" || data.rows.length === 0) return;
    for (let region = 0; region < regions.count; region++) if (this.pointsIn(region).length > 0) return;
    const what =
      regions.kind === "around"
        ? msg`the ball of ${option("around")}`
        : `any of the ${counted(regions.count, "region")}`;
    this.warn(
      msg`no point lies in ${what}; check that the units are the same, and that the order is ${coordinateNames(data).join(", ")}`,
    );
  }
}

/** An answer from a file that gave no point would say "no pair" of data that was never looked at. */
function refuseUnusable(first: JoinedDataset, against: Dataset | undefined): void {
  for (const { name, data } of [
    ...sourcesOf(first, "the dataset"),
    ...(against ? sourcesOf(against, "the second dataset") : []),
  ]) {
    const fault = data.rows.length === 0 && data.leftOut.find(({ faulty }) => faulty);
    if (fault)
      throw new DataError(msg`${name} has no usable row; row ${fault.firstRow}: ${fault.reason}`, {
        row: fault.firstRow,
      });
  }
  if (against?.rows.length !== 0) return;
  const [{ name }] = sourcesOf(against, "the second dataset");
  const reason = against.leftOut[0] ? msg`: ${against.leftOut[0].reason}` : "";
  throw new DataError(msg`${option("against")} has no usable row in ${name}${reason}`);
}
