/** The plot of encounters: the two tracks around the closest one in each region. */
import { type EncounterBatch, type Meeting, type Study, valueOn } from "@crcp/dataset/internal";
import type { PlotInput } from "@crcp/explorer/plot";
import type { Axis } from "@crcp/io";
import type { Job } from "../job.js";
import { Plot } from "./plot.js";

export class TracksPlot {
  private readonly closest = new Map<number, Meeting & { region: number; distance: number }>();

  constructor(private readonly study: Study) {}

  add(batch: EncounterBatch): void {
    for (const [i, region] of batch.region.entries()) {
      const distance = batch.distance[i];
      if (distance < (this.closest.get(region)?.distance ?? Infinity))
        this.closest.set(region, { ...batch.meeting(i), region, distance });
    }
  }

  input(job: Job): PlotInput {
    const { data } = this.study;
    const answers = [...this.closest.values()];
    const timeAxis = answers[0]?.timeAxis;
    const ends = answers.flatMap(({ positions }) => positions);
    const plot = new Plot(this.study);
    for (const [i, { region, distance }] of answers.entries()) {
      plot.add(region, { a: ends[2 * i].before, b: ends[2 * i + 1].before, distance });
    }
    const input = plot.input(job);
    // Fixes of other times would only hide the two tracks, so the points are the positions and the fixes around them.
    const lines = answers.flatMap((answer) => answer.lines);
    const points = [
      ...ends.map(({ coords, before }) => ({ coords, color: data.colors[before] })),
      ...lines.flatMap(({ color, fixes }) => fixes.map((coords) => ({ coords, color }))),
    ];
    const shown = new Map([...new Set(points.map(({ color }) => color))].map((color, i) => [color, i]));
    return {
      ...input,
      metric: { ...input.metric, gaps: undefined },
      coords: Float64Array.from(points.flatMap(({ coords }) => coords)),
      colors: points.map(({ color }) => shown.get(color) as number),
      labels: [...shown.keys()].map((color) => data.labels[color]),
      rows: undefined,
      ids: points.map(({ coords }) => `at ${timeText(data.axes[timeAxis], coords[timeAxis])}`),
      pairs: answers.map(({ distance }, i) => ({ a: 2 * i, b: 2 * i + 1, distance })),
      lines: lines.map(({ color, corners }) => ({
        color: shown.get(color) as number,
        coords: corners.flat(),
      })),
    };
  }
}

function timeText(axis: Axis, time: number): number | string {
  return axis.kind === "number"
    ? Number(time.toPrecision(12))
    : valueOn(axis, Math.round(time / 1000) * 1000);
}
