import type { PairColumns } from "@crcp/geometry";
import type { KdTree } from "@crcp/kd-tree/internal";

/** Has `width` entries in each row, with −1 and Infinity where there is no neighbor. */
export interface NeighborTable {
  /** The row of each position in the queries' tree. */
  rows: Int32Array;
  width: number;
  b: Int32Array;
  distance: Float64Array;
}

const MOST_HELD = 2 ** 14;

/**
 * Takes the neighbors that a search finds. Rows are in the input's order, so nearly every write to a table misses
 * the cache. In a tight loop, the misses overlap. Without a table, it lists those that exist, in pages.
 */
export class TableWriter {
  private held = 0;
  private readonly places: Int32Array;
  private readonly ids: Int32Array;
  private readonly distances: Float64Array;
  private readonly pages: PairColumns[] = [];

  /**
   * @param queries The id of each position in the queries' tree.
   * @param most No more entries than this will be written.
   * @param onPage Is told the entries of each page, and may throw to stop the search.
   */
  constructor(
    private readonly queries: Int32Array,
    readonly table: NeighborTable | undefined,
    most: number,
    private readonly onPage: (count: number) => void,
  ) {
    const size = Math.min(most + 1, MOST_HELD);
    this.places = new Int32Array(size);
    this.ids = new Int32Array(size);
    this.distances = new Float64Array(size);
  }

  placeOf(query: number, column: number): number {
    const { table } = this;
    return table ? table.rows[query] * table.width + column : this.queries[query];
  }

  /** Writes one entry for each of `size` queries, listed from `first` on: a position among the targets or −1, and its length. */
  writeAll(
    queries: Int32Array,
    first: number,
    size: number,
    column: number,
    chosen: Int32Array,
    lengths: Float64Array,
    targets: KdTree,
  ): void {
    if (this.held + size >= MOST_HELD) this.flush();
    const { places, ids, distances, table } = this;
    const rows = table ? table.rows : this.queries;
    const width = table ? table.width : 1;
    const offset = table ? column : 0;
    const { kernel, ids: targetIds } = targets;
    let at = this.held;
    for (let i = 0; i < size; i++) {
      const target = chosen[i];
      if (target < 0 && !table) continue;
      places[at] = rows[queries[first + i]] * width + offset;
      ids[at] = target < 0 ? -1 : targetIds[target];
      distances[at++] = target < 0 ? Infinity : kernel.toDistance(lengths[i]);
    }
    this.held = at;
  }

  write(place: number, id: number, distance: number): void {
    if (id < 0 && !this.table) return;
    const at = this.held++;
    this.places[at] = place;
    this.ids[at] = id;
    this.distances[at] = distance;
    if (this.held === MOST_HELD) this.flush();
  }

  /** Completes the table, or hands over the list so far. */
  take(): PairColumns[] {
    this.flush();
    return this.pages.splice(0);
  }

  private flush(): void {
    const { places, ids, distances, held, table } = this;
    this.held = 0;
    if (table) {
      const { b, distance } = table;
      for (let i = 0; i < held; i++) {
        b[places[i]] = ids[i];
        distance[places[i]] = distances[i];
      }
    } else if (held > 0) {
      this.onPage(held);
      this.pages.push({
        a: places.slice(0, held),
        b: ids.slice(0, held),
        distance: distances.slice(0, held),
      });
    }
  }
}
