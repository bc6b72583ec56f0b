/** The collector: the k shapes nearest to one point, each with its nearest point. Ties go to the lower position. */
import { grown } from "@crcp/core/internal";
import type { DistanceKernel } from "@crcp/geometry/internal";

/** Two comparable distances that differ by more than this factor are never reported as one distance. */
const DISTINCT = 1 + 1e-12;

export class NearestShapes {
  count = 0;
  /** No comparable distance above this is wanted. */
  cutoff = 0.5;
  /** Once there are k shapes, the last of them in order. From its comparable distance up, only lower shapes can enter. */
  lastKey = 0.5;
  lastShape = 0;
  /** For each slot, in no order. */
  shapes = new Int32Array(1);
  distances = new Float64Array(1);
  coords = new Float64Array(2);
  private keys = new Float64Array(1);
  private last = 0;
  /** For each shape that is held, its slot. Other entries are stale. */
  private readonly slots: Int32Array;
  private readonly ceiling: number;

  constructor(
    private readonly kernel: DistanceKernel,
    size: number,
    private readonly k: number,
    private readonly maxDistance: number,
  ) {
    this.slots = new Int32Array(size);
    this.ceiling = kernel.comparableAbove(maxDistance);
  }

  clear(): void {
    this.count = 0;
    this.cutoff = this.ceiling;
    this.lastKey = Infinity;
  }

  /** Takes the point (x, y) of a shape, at a comparable distance. */
  offer(shape: number, key: number, x: number, y: number): void {
    if (key > this.cutoff) return;
    const distance = this.kernel.toDistance(key);
    if (distance > this.maxDistance) return;
    let slot = this.slots[shape];
    if (slot < this.count && this.shapes[slot] === shape) {
      if (distance >= this.distances[slot]) return;
    } else if (this.count < this.k) {
      slot = this.addSlot();
    } else {
      slot = this.last;
      if ((distance - this.distances[slot] || shape - this.lastShape) > 0) return;
    }
    this.slots[shape] = slot;
    this.shapes[slot] = shape;
    this.keys[slot] = key;
    this.distances[slot] = distance;
    this.coords[2 * slot] = x;
    this.coords[2 * slot + 1] = y;
    if (this.count === this.k) this.findLast();
  }

  /** Compares two slots by distance, and then by shape. */
  readonly compare = (i: number, j: number): number =>
    this.distances[i] - this.distances[j] || this.shapes[i] - this.shapes[j];

  private addSlot(): number {
    if (this.count === this.shapes.length) {
      this.shapes = grown(this.shapes, 2 * this.count);
      this.keys = grown(this.keys, 2 * this.count);
      this.distances = grown(this.distances, 2 * this.count);
      this.coords = grown(this.coords, 4 * this.count);
    }
    return this.count++;
  }

  private findLast(): void {
    let last = 0;
    for (let slot = 1; slot < this.count; slot++) if (this.compare(slot, last) > 0) last = slot;
    this.last = last;
    this.lastKey = this.keys[last];
    this.lastShape = this.shapes[last];
    this.cutoff = this.lastKey * DISTINCT;
  }
}
