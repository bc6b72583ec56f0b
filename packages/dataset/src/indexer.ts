/** Indexes of a dataset's points, under the metric that the options and the file ask for. */
import { type CrcpIndex, createIndex } from "@crcp/engine";
import type { Box, Color } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { extraAxes } from "./axes.js";
import { fileCells, typedCell } from "./cells.js";
import { isSimulation, type JoinedDataset, rowError } from "./join.js";
import { fromMetric, isOnGlobe, type Measure, measureOf, toMetric } from "./measure.js";
import type { Say } from "./notices.js";
import { periodicOf } from "./options/parse.js";
import type { Cell, DatasetOptions } from "./options/types.js";
import { coordsOf, type Members, membersWhere } from "./select.js";

export class Indexer {
  /** Without the cell of the file, which `measureOf` adds. */
  readonly measure: Measure;
  /** A box that holds every range. Frames that its extra axes rule out may have any cell. */
  bounds: Box | undefined;
  private readonly cellOf: ((members: Members) => Cell | undefined) | undefined;

  /** @param saved An index that gives the settings which the options leave unsaid. */
  constructor(
    private readonly data: JoinedDataset,
    private readonly options: DatasetOptions,
    say: Say,
    private readonly saved?: CrcpIndex,
  ) {
    this.measure = measureOf(data, options, say, saved?.metric);
    let periodic = periodicOf(options);
    if (periodic === undefined && isSimulation(data) && !this.measure.cell && !isOnGlobe(this.measure)) {
      say(
        "choice",
        msg`distances are to the nearest image in the simulation's periodic cell; ${option("periodic", "none")} turns that off`,
        "periodic",
      );
      periodic = "cell";
    }
    if (typeof periodic === "object") this.measure.cell = typedCell(periodic, data);
    this.cellOf = periodic === "cell" && !this.measure.cell ? fileCells(data) : undefined;
  }

  get isPeriodic(): boolean {
    return this.cellOf !== undefined || this.measure.cell !== undefined;
  }

  measureOf(members: Members): Measure {
    if (!this.cellOf) return this.measure;
    const { data, bounds } = this;
    const axes = extraAxes(data);
    const counts = (point: number, { min, max }: Box): boolean =>
      axes.every((axis) => {
        const value = data.coords[point * data.dims + axis];
        return min[axis] <= value && value <= max[axis];
      });
    const counted =
      bounds && axes.length > 0 ? membersWhere(data, members, (i) => counts(i, bounds)) : members;
    return { ...this.measure, cell: this.cellOf(counted) };
  }

  /**
   * An index of some points, colored by their labels or else by `colors`.
   * @param lazy Whether to build only what the questions need, unless the options say.
   */
  index(members: Members, lazy: boolean, colors: ArrayLike<Color> = labelsOf(this.data, members)): CrcpIndex {
    const { data, options, saved } = this;
    const metric = toMetric(this.measureOf(members));
    const {
      epsilon = saved?.epsilon,
      structure = saved?.structure,
      maxBytes,
      anchoredMethod,
      coresetMethod,
    } = options;
    const coords = members ? coordsOf(data, members) : data.coords;
    try {
      return createIndex(
        { coords, dims: data.dims, colors },
        { metric, epsilon, structure, maxBytes, anchoredMethod, coresetMethod, lazy: options.lazy ?? lazy },
      );
    } catch (error) {
      throw rowError(error, data, members);
    }
  }

  /** Whether an index already has the settings that a new one would get. */
  agreesWith(index: CrcpIndex): boolean {
    const {
      epsilon = index.epsilon,
      structure = index.structure,
      anchoredMethod,
      coresetMethod,
    } = this.options;
    const text = (measure: Measure): string =>
      JSON.stringify(toMetric(measure), (_, x) => (x === Infinity ? "inf" : x));
    return (
      epsilon === index.epsilon &&
      structure === index.structure &&
      !anchoredMethod &&
      !coresetMethod &&
      text(this.measureOf(undefined)) === text(fromMetric(index.metric))
    );
  }
}

function labelsOf({ colors, labels }: Dataset, members: Members): string[] {
  const all = new Array<string>(members?.length ?? colors.length);
  for (let i = 0; i < all.length; i++) all[i] = labels[colors[members ? members[i] : i]];
  return all;
}
