/** Keeps every pair within the limits. */
import { Collector, type PairFilter } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { Forest } from "./forest.js";
import { ListWriter } from "./list-writer.js";

export class PairPages extends Collector {
  private readonly writer: ListWriter;

  /** @param onPage Is told the pairs of each page, and may throw to stop the search. */
  constructor(
    kernel: DistanceKernel,
    { ceiling, minimum }: Pick<PairFilter, "ceiling" | "minimum">,
    { tree: { ids } }: Forest,
    onPage: (count: number) => void,
  ) {
    super(kernel);
    this.open(ceiling);
    this.minimum = minimum;
    this.writer = new ListWriter(ids, ids.length ** 2, onPage);
  }

  /** Unlike other collectors, it must be offered each pair once. */
  offer(a: number, b: number, length: number): void {
    if (length >= this.cutoff || length < this.minimum) return;
    // The lower and the higher of the two, without a branch to mispredict.
    const swap = (b - a) & ((b - a) >> 31);
    this.writer.add(a + swap, b - swap, this.kernel.toDistance(length));
  }

  /** Hands over the pairs so far. */
  take(): PairColumns[] {
    return this.writer.take();
  }
}
