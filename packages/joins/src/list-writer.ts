/** Lists pairs in pages, so that none is copied while the list grows. */
import type { PairColumns } from "@crcp/geometry";

const PAGE = 2 ** 14;

export class ListWriter {
  private held = 0;
  private readonly page: PairColumns;
  private readonly pages: PairColumns[] = [];

  /**
   * @param queries The id of each position in the queries' tree.
   * @param most No more entries than this will be written.
   * @param onPage Is told the entries of each page, and may throw to stop the search.
   */
  constructor(
    private readonly queries: Int32Array,
    most: number,
    private readonly onPage: (count: number) => void,
  ) {
    this.page = pairColumns(Math.min(most + 1, PAGE));
  }

  add(a: number, b: number, distance: number): void {
    const { page } = this;
    const at = this.held++;
    page.a[at] = a;
    page.b[at] = b;
    page.distance[at] = distance;
    if (this.held === PAGE) this.flush();
  }

  /** Lists the neighbor of the query at a position, unless that is −1. */
  write(query: number, _column: number, id: number, distance: number): void {
    if (id >= 0) this.add(this.queries[query], id, distance);
  }

  /** Hands over the list so far. */
  take(): PairColumns[] {
    this.flush();
    return this.pages.splice(0);
  }

  private flush(): void {
    const { held } = this;
    if (held === 0) return;
    const { a, b, distance } = this.page;
    this.held = 0;
    this.onPage(held);
    this.pages.push({ a: a.slice(0, held), b: b.slice(0, held), distance: distance.slice(0, held) });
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
