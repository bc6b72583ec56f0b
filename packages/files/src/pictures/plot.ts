/** Gathers what a picture can show while the results stream by. */
import { positionIn, type Study, toMetric } from "@crcp/dataset/internal";
import type { Pair } from "@crcp/engine";
import type { Line, PlotInput } from "@crcp/explorer/plot";
import type { Geometry } from "@crcp/io";
import { mapAxes } from "@crcp/io/portable";
import { indexShapes, type ShapeInput } from "@crcp/shapes";
import type { Job } from "../job.js";
import { writeOutput } from "../output-file.js";
import { groupLabel, sceneOf } from "./scene.js";

const MOST_GROUPS = 64;
const MOST_REGIONS = 10_000;
const MOST_PAIRS = 1000;

export type Group = { number: number; members: Int32Array | undefined };

/** What was found in one group. */
interface Found {
  readonly pairs: Pair[];
  /** For each region that has a pair, the distance of its closest. */
  readonly least: Map<number, number>;
}

export function isDrawn(group: number, region: number): boolean {
  return group < MOST_GROUPS && region < MOST_REGIONS;
}

export class Plot {
  private readonly groups: Found[] = Array.from({ length: MOST_GROUPS }, () => ({
    pairs: [],
    least: new Map(),
  }));

  constructor(
    private readonly job: Job,
    private readonly study: Study,
  ) {}

  add(group: number, region: number, pair: Pair): void {
    if (!isDrawn(group, region)) return;
    const { pairs, least } = this.groups[group];
    if (pair.distance < (least.get(region) ?? Infinity)) least.set(region, pair.distance);
    if (pairs.push(pair) === 2 * MOST_PAIRS)
      pairs.sort((p, q) => p.distance - q.distance).length = MOST_PAIRS;
  }

  input({ number, members }: Group): PlotInput {
    const { study } = this;
    const { least } = this.groups[number];
    const found = study.shapes
      ? this.withShapes(members ?? study.data.rows.map((_, i) => i), this.groups[number])
      : this.ofPoints(members, this.groups[number]);
    return { ...found, ...rangesOf(study, (region) => least.get(region)) };
  }

  private ofPoints(members: Group["members"], found: Found): PlotInput {
    const pairs = found.pairs.map(({ a, b, distance }) => ({
      a: positionIn(members, a),
      b: positionIn(members, b),
      distance,
    }));
    return {
      ...sceneOf(
        this.job,
        this.study,
        members,
        pairs.flatMap(({ a, b }) => [a, b]),
      ),
      pairs,
    };
  }

  /** Lines and polygons are drawn whole, and each pair ends at a point that is added on its shape. */
  private withShapes(members: Int32Array, found: Found): PlotInput {
    const { data, shapes = [], split = 0 } = this.study;
    const own = members.filter((point) => point < split);
    const pairs = found.pairs.map(({ a, distance }, i) => ({
      a: positionIn(own, a),
      b: own.length + i,
      distance,
    }));
    const points = Int32Array.from([...own, ...found.pairs.map(({ b }) => b)]);
    const scene = sceneOf(
      this.job,
      this.study,
      points,
      pairs.flatMap(({ a, b }) => [a, b]),
    );
    const [x, y] = mapAxes(data);
    const metric = toMetric({ base: scene.metric.base });
    for (const shape of new Set(found.pairs.map(({ b }) => b))) {
      const index = indexShapes([shapes[shape - split] as ShapeInput], { metric });
      for (const { a, b } of pairs.filter((_, i) => found.pairs[i].b === shape)) {
        const foot = index.nearest([x, y].map((axis) => scene.coords[a * data.dims + axis])).coords;
        scene.coords.set([foot[x], foot[y]], b * data.dims);
      }
    }
    const lines = [...members.subarray(own.length)].flatMap((point) =>
      pathsOf(shapes[point - split]).map(
        (path): Line => ({
          color: data.colors[point],
          coords: path.flatMap((corner) => data.axes.map((_, axis) => [corner[x], corner[y]][axis] ?? 0)),
        }),
      ),
    );
    return { ...scene, pairs, shapes: lines };
  }
}

function pathsOf(geometry: Geometry): number[][][] {
  const within = (nested: unknown[]): number[][][] =>
    Array.isArray(nested[0]) && Array.isArray(nested[0][0])
      ? (nested as unknown[][]).flatMap(within)
      : [nested as number[][]];
  if (geometry.geometries) return (geometry.geometries as Geometry[]).flatMap(pathsOf);
  return geometry.type.endsWith("Point") ? [] : within(geometry.coordinates as unknown[]);
}

/** The regions that were asked about, each with the distance of its closest pair. */
export function rangesOf(
  { regions }: Study,
  least: (region: number) => number | undefined,
): Pick<PlotInput, "regions" | "where"> {
  const count = regions.everywhere ? 0 : Math.min(regions.count, MOST_REGIONS);
  return {
    regions: Array.from({ length: count }, (_, region) => region)
      .filter((region) => !regions.isEmpty(region))
      .map((region) => ({
        ...regions.shape(region),
        name: regions.kind === "grid" ? undefined : regions.nameOf?.(region),
        distance: least(region),
      })),
    where: regions.boxes ? undefined : regions.within.at(0),
  };
}

/** Several groups get a panel each. */
export async function writePlot(
  plot: { input(group: Group): PlotInput },
  job: Job,
  study: Study,
): Promise<void> {
  const { renderGroups, renderPlot } = await import("@crcp/explorer/plot");
  const groups = [...study.groups()];
  for (const [count, most, what] of [
    [groups.length, MOST_GROUPS, "groups"],
    [study.regions.count, MOST_REGIONS, "regions"],
  ] as const)
    if (count > most) study.warn(`the plot shows the first ${most} of the ${count} ${what}`);
  const panels = groups
    .slice(0, MOST_GROUPS)
    .map((group) => ({ ...plot.input(group), label: groupLabel(job, group.place) }));
  const svg =
    panels.length > 1
      ? renderGroups(panels, groups.length)
      : renderPlot(panels[0] ?? plot.input({ number: 0, members: new Int32Array() }));
  await writeOutput(job.options.plot as string, [svg]);
  job.say(`wrote ${job.options.plot}`);
}
