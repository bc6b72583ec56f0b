/** Edges in the plane, under L2. A lone point is an edge of no length. */
import { orientation } from "@crcp/geometry/internal";
import type { Items } from "./box-tree.js";
import type { Geometries } from "./geometries.js";
import type { NearestShapes } from "./nearest-shapes.js";

export class PlaneEdges implements Items {
  readonly reach = Infinity;
  readonly shapes: Int32Array;
  /** For each edge, the x and y of both ends. The lesser end is first, so that a shared border ties exactly. */
  private readonly ends: Float64Array;

  constructor({ corners, paths }: Geometries) {
    const count = paths.reduce((sum, [first, last]) => sum + Math.max(1, (last - first) / 2), 0);
    this.shapes = new Int32Array(count);
    this.ends = new Float64Array(4 * count);
    let edge = 0;
    for (const [first, last, shape] of paths) {
      for (let at = first; at === first || at < last; at += 2, edge++) {
        const next = Math.min(at + 2, last);
        const a = (corners[at] - corners[next] || corners[at + 1] - corners[next + 1]) < 0 ? at : next;
        const b = at + next - a;
        this.shapes[edge] = shape;
        for (let axis = 0; axis < 2; axis++) {
          this.ends[4 * edge + axis] = corners[a + axis];
          this.ends[4 * edge + 2 + axis] = corners[b + axis];
        }
      }
    }
  }

  boxOf(edge: number, box: Float64Array): void {
    const { ends } = this;
    box[0] = ends[4 * edge];
    box[1] = Math.min(ends[4 * edge + 1], ends[4 * edge + 3]);
    box[2] = ends[4 * edge + 2];
    box[3] = Math.max(ends[4 * edge + 1], ends[4 * edge + 3]);
  }

  offer(edge: number, rows: Float64Array, at: number, found: NearestShapes): void {
    const { ends } = this;
    const x = rows[at];
    const y = rows[at + 1];
    const ax = ends[4 * edge];
    const ay = ends[4 * edge + 1];
    const bx = ends[4 * edge + 2];
    const by = ends[4 * edge + 3];
    const boxX = Math.min(Math.max(x, ax), bx);
    const boxY = Math.min(Math.max(y, Math.min(ay, by)), Math.max(ay, by));
    const bound = (x - boxX) ** 2 + (y - boxY) ** 2;
    if (bound > found.cutoff) return;
    const shape = this.shapes[edge];
    const dx = bx - ax;
    const dy = by - ay;
    const along = (x - ax) * dx + (y - ay) * dy;
    if (dx === 0 || dy === 0) {
      found.offer(shape, bound, boxX, boxY);
    } else if (along <= 0) {
      found.offer(shape, (x - ax) ** 2 + (y - ay) ** 2, ax, ay);
    } else if ((x - bx) * dx + (y - by) * dy >= 0) {
      found.offer(shape, (x - bx) ** 2 + (y - by) ** 2, bx, by);
    } else {
      const square = dx * dx + dy * dy;
      const area = orientation(ax, ay, bx, by, x, y);
      const across = area / square;
      // One division keeps ties on a grid exact, but the square of an area can overflow or vanish.
      const key = Math.abs(area) > 1e-150 && Math.abs(area) < 1e150 ? (area * area) / square : across * area;
      found.offer(shape, Math.max(key, bound), x + across * dy, y - across * dx);
    }
  }
}
