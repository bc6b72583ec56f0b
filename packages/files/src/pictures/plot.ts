/** Gathers what a picture can show while the results stream by. */
import type { Study } from "@crcp/dataset/internal";
import type { Pair } from "@crcp/engine";
import type { PlotInput } from "@crcp/explorer/plot";
import type { Job } from "../job.js";
import { writeOutput } from "../output-file.js";
import { sceneOf } from "./scene.js";

const MOST_PAIRS = 1000;
const MOST_REGIONS = 10_000;

export class Plot {
  private readonly pairs: Pair[] = [];
  /** For each region that is drawn, the distance of its closest pair. */
  private readonly least: Float64Array;

  constructor(private readonly study: Study) {
    this.least = new Float64Array(Math.min(study.regions.count, MOST_REGIONS)).fill(Infinity);
  }

  add(region: number, pair: Pair): void {
    const { pairs, least } = this;
    if (region < least.length) least[region] = Math.min(least[region], pair.distance);
    if (pairs.push(pair) === 2 * MOST_PAIRS)
      pairs.sort((p, q) => p.distance - q.distance).length = MOST_PAIRS;
  }

  /** What `renderPlot` takes. */
  input(job: Job): PlotInput {
    const { study, pairs, least } = this;
    const { regions } = study;
    if (regions.count > least.length)
      study.warn(`the plot shows the first ${least.length} of the ${regions.count} regions`);
    const shown = regions.everywhere ? [] : [...least.keys()].filter((region) => !regions.isEmpty(region));
    return {
      ...sceneOf(
        job,
        study,
        pairs.flatMap(({ a, b }) => [a, b]),
      ),
      regions: shown.map((region) => ({
        ...regions.shape(region),
        name: regions.kind === "grid" ? undefined : regions.nameOf?.(region),
        distance: least[region] < Infinity ? least[region] : undefined,
      })),
      where: regions.boxes ? undefined : regions.within.at(0),
      pairs,
    };
  }
}

export async function writePlot(input: PlotInput, job: Job): Promise<void> {
  const { renderPlot } = await import("@crcp/explorer/plot");
  await writeOutput(job.options.plot as string, [renderPlot(input)]);
  job.say(`wrote ${job.options.plot}`);
}
