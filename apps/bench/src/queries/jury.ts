/**
 * Checks answers on the hard inputs, where an independent proof of one answer takes seconds or minutes. Each pair
 * must count, and no contestant's answer to any range may lie in another range and be shorter than that one's.
 */
import type { ColoredPoints, Metric, Pair } from "@crcp/geometry";
import { PointSet, Region } from "@crcp/geometry/internal";
import { ContractError, checkAnswer } from "@crcp/testing";
import type { Answer, Query } from "./passes.js";

/** A pair counts as shorter only by more than a peer's rounding. */
const MARGIN = 1 - 1e-14;

export class Jury {
  private readonly points: PointSet;
  private readonly verdicts: { region: Region; pair: Pair | undefined }[] = [];

  constructor(
    private readonly input: ColoredPoints,
    private readonly metric: Metric,
  ) {
    this.points = PointSet.from(input, metric);
  }

  /** Throws a ContractError if this answer, or an earlier one, is shown to be wrong. */
  check(query: Query, answer: Answer): void {
    const [pair] = [answer].flat();
    const region = new Region(this.points.kernel).set(query.range);
    if (pair) checkAnswer(this.input, query.box, pair, { metric: this.metric, optimum: pair.distance });
    if (pair && !this.holds(region, pair))
      throw new ContractError(`${JSON.stringify(pair)} is outside its range`);
    for (const other of this.verdicts) {
      this.compare(region, pair, other.pair);
      this.compare(other.region, other.pair, pair);
    }
    this.verdicts.push({ region, pair });
  }

  private compare(region: Region, given: Pair | undefined, other: Pair | undefined): void {
    if (!other || other.distance >= (given?.distance ?? Infinity) * MARGIN || !this.holds(region, other))
      return;
    throw new ContractError(
      `${JSON.stringify(other)} was missed: got ${JSON.stringify(given)} within [${region.min}] to [${region.max}]`,
    );
  }

  private holds(region: Region, { a, b }: Pair): boolean {
    const { rows, kernel } = this.points;
    return region.holds(rows, a * kernel.stride) && region.holds(rows, b * kernel.stride);
  }
}
