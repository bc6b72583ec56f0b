/** Has `k` entries in each row, the nearest first, and −1 and Infinity where there is none. */
export interface NeighborTable {
  /** The row of each position in the queries' tree. Without it, a query's id is its row. */
  rows?: Int32Array;
  b: Int32Array;
  distance: Float64Array;
}

const MOST_HELD = 2 ** 14;

/** Rows are in the input's order, so nearly every write misses the cache. In a tight loop, the misses overlap. */
export class TableWriter {
  private readonly places: Int32Array;
  private readonly ids: Int32Array;
  private readonly distances: Float64Array;
  private held = 0;

  constructor(private readonly table: NeighborTable) {
    const size = Math.min(table.b.length, MOST_HELD);
    this.places = new Int32Array(size);
    this.ids = new Int32Array(size);
    this.distances = new Float64Array(size);
  }

  write(place: number, id: number, distance: number): void {
    const at = this.held++;
    this.places[at] = place;
    this.ids[at] = id;
    this.distances[at] = distance;
    if (this.held === MOST_HELD) this.flush();
  }

  flush(): void {
    const { places, ids, distances, held } = this;
    const { b, distance } = this.table;
    this.held = 0;
    for (let i = 0; i < held; i++) {
      b[places[i]] = ids[i];
      distance[places[i]] = distances[i];
    }
  }
}
