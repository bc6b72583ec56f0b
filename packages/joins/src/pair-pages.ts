/** Keeps every pair within the limits, in pages, so that none is copied while the list grows. */
import { Collector, type PairFilter } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import type { DistanceKernel } from "@crcp/geometry/internal";
import type { Forest } from "./forest.js";
import { TableWriter } from "./table-writer.js";

export class PairPages extends Collector {
  private readonly writer: TableWriter;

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
    this.writer = new TableWriter(ids, undefined, ids.length ** 2, onPage);
  }

  /** Unlike other collectors, it must be offered each pair once. */
  offer(a: number, b: number, length: number): void {
    if (length >= this.cutoff || length < this.minimum) return;
    // The lower and the higher of the two, without a branch to mispredict.
    const swap = (b - a) & ((b - a) >> 31);
    this.writer.write(a + swap, b - swap, this.kernel.toDistance(length));
  }

  /** Hands over the pairs so far. */
  take(): PairColumns[] {
    return this.writer.take();
  }
}

export function pairColumns(count: number): PairColumns {
  return { a: new Int32Array(count), b: new Int32Array(count), distance: new Float64Array(count) };
}

export function joinPages(pages: readonly PairColumns[]): PairColumns {
  const joined = pairColumns(pages.reduce((sum, page) => sum + page.a.length, 0));
  let at = 0;
  for (const { a, b, distance } of pages) {
    joined.a.set(a, at);
    joined.b.set(b, at);
    joined.distance.set(distance, at);
    at += a.length;
  }
  return joined;
}
