/** Keeps every pair within the limits, in pages, so that none is copied while the list grows. */
import { Collector } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import type { DistanceKernel } from "@crcp/geometry/internal";

const FIRST_PAGE = 256;
const LARGEST_PAGE = 2 ** 18;

export class PairPages extends Collector {
  private pages: PairColumns[] = [];
  private page = pairColumns(0);
  private used = 0;

  /** @param onPage Is told the pairs of each page that fills up or is taken, and may throw to stop the search. */
  constructor(
    kernel: DistanceKernel,
    ceiling: number,
    minimum: number,
    private readonly onPage: (count: number) => void,
  ) {
    super(kernel);
    this.open(ceiling);
    this.minimum = minimum;
  }

  /** Unlike other collectors, it must be offered each pair once. */
  offer(a: number, b: number, length: number): void {
    if (length >= this.cutoff || length < this.minimum) return;
    if (this.used === this.page.a.length)
      this.turn(Math.min(Math.max(FIRST_PAGE, 4 * this.used), LARGEST_PAGE));
    const { page } = this;
    const at = this.used++;
    // The lower and the higher of the two, without a branch to mispredict.
    const swap = (b - a) & ((b - a) >> 31);
    page.a[at] = a + swap;
    page.b[at] = b - swap;
    page.distance[at] = this.kernel.toDistance(length);
  }

  /** Hands over the pairs so far. */
  take(): PairColumns[] {
    this.turn(0);
    return this.pages.splice(0);
  }

  private turn(size: number): void {
    const { page, used } = this;
    this.onPage(used);
    if (used > 0) {
      this.pages.push({
        a: page.a.subarray(0, used),
        b: page.b.subarray(0, used),
        distance: page.distance.subarray(0, used),
      });
    }
    this.page = pairColumns(size);
    this.used = 0;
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
