/** The plot of encounters: the two tracks around the closest one in each group and region. */
import { type EncounterBatch, type Meeting, type Study, valueOn } from "@crcp/dataset/internal";
import type { PlotInput } from "@crcp/explorer/plot";
import type { Axis } from "@crcp/io";
import type { Job } from "../job.js";
import { type Group, isDrawn, rangesOf } from "./plot.js";
import { sceneOf } from "./scene.js";

export class TracksPlot {
  /** For each group, by region. */
  private readonly closest: Map<number, Meeting & { distance: number }>[] = [];

  constructor(
    private readonly job: Job,
    private readonly study: Study,
  ) {}

  add(batch: EncounterBatch): void {
    for (const [i, region] of batch.region.entries()) {
      const [group, distance] = [batch.group[i], batch.distance[i]];
      if (!isDrawn(group, region)) continue;
      this.closest[group] ??= new Map();
      if (distance < (this.closest[group].get(region)?.distance ?? Infinity))
        this.closest[group].set(region, { ...batch.meeting(i), distance });
    }
  }

  input({ number }: Group): PlotInput {
    const { job, study } = this;
    const { data } = study;
    const closest = this.closest[number];
    const answers = [...(closest?.values() ?? [])];
    const timeAxis = answers[0]?.timeAxis;
    const ends = answers.flatMap(({ positions }) => positions);
    const scene = sceneOf(job, study, new Int32Array());
    // Fixes of other times would only hide the two tracks, so the points are the positions and the fixes around them.
    const lines = answers.flatMap((answer) => answer.lines);
    const points = [
      ...ends.map(({ coords, before }) => ({ coords, color: data.colors[before] })),
      ...lines.flatMap(({ color, fixes }) => fixes.map((coords) => ({ coords, color }))),
    ];
    return {
      ...scene,
      ...rangesOf(study, (region) => closest?.get(region)?.distance),
      metric: { ...scene.metric, gaps: undefined },
      coords: Float64Array.from(points.flatMap(({ coords }) => coords)),
      colors: points.map(({ color }) => color),
      rows: undefined,
      files: undefined,
      ids: points.map(({ coords }) => `at ${timeText(data.axes[timeAxis], coords[timeAxis])}`),
      pairs: answers.map(({ distance }, i) => ({ a: 2 * i, b: 2 * i + 1, distance })),
      lines: lines.map(({ color, corners }) => ({ color, coords: corners.flat() })),
    };
  }
}

function timeText(axis: Axis, time: number): number | string {
  return axis.kind === "number"
    ? Number(time.toPrecision(12))
    : valueOn(axis, Math.round(time / 1000) * 1000);
}
