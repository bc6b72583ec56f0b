/**
 * The insides of polygons, which are at 0 from the points that they hold. The test is that of `polygon`, in the
 * coordinates. On the globe, a polygon that reaches the antimeridian is listed once for each turn that it lies in.
 */
import { buildEdgeTree, type EdgeTree, encloses, turnBack, turnsOf } from "@crcp/geometry/internal";
import type { Items } from "./box-tree.js";
import type { Area, Geometries } from "./geometries.js";
import type { NearestShapes } from "./nearest-shapes.js";

interface Inside {
  readonly area: Area;
  readonly turns: number;
  readonly box: readonly number[];
  /** Built when a point first falls in the box. */
  edges: EdgeTree | undefined;
}

export class Insides implements Items {
  readonly reach = 0;
  readonly shapes: Int32Array;
  private readonly corners: Float64Array;
  private readonly insides: Inside[] = [];

  constructor({ corners, areas }: Geometries, onGlobe: boolean) {
    this.corners = corners;
    for (const area of areas) {
      const [minX, minY, maxX, maxY] = extentOf(corners, area);
      for (let turns = onGlobe ? turnsOf(minX) : 0; turns <= (onGlobe ? turnsOf(maxX) : 0); turns++) {
        const box = [turnBack(minX, turns), minY, turnBack(maxX, turns), maxY];
        this.insides.push({ area, turns, box, edges: undefined });
      }
    }
    this.shapes = Int32Array.from(this.insides, ({ area }) => area.shape);
  }

  boxOf(item: number, box: Float64Array): void {
    box.set(this.insides[item].box);
  }

  offer(item: number, rows: Float64Array, at: number, found: NearestShapes): void {
    const inside = this.insides[item];
    const { area, turns, box } = inside;
    const x = rows[at];
    const y = rows[at + 1];
    if (x < box[0] || y < box[1] || x > box[2] || y > box[3]) return;
    inside.edges ??= buildEdgeTree(this.corners, [area.rings]);
    if (encloses(inside.edges, turnBack(x, -turns), y)) found.offer(area.shape, 0, x, y);
  }
}

/** The least x and y of all rings, then the greatest. */
function extentOf(corners: Float64Array, { rings }: Area): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = rings[0][0]; at < rings[rings.length - 1][1]; at++) {
    box[at & 1] = Math.min(box[at & 1], corners[at]);
    box[2 + (at & 1)] = Math.max(box[2 + (at & 1)], corners[at]);
  }
  return box;
}
