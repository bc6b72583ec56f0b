/** The definition, as code: try every pair in the box. Space O(n), query O(n + k²) for k points in the box. */
import type { Best } from "./best.js";
import type { Metric } from "./metric.js";
import type { Region } from "./region.js";
import { type Context, type IndexOptions, type Structure, StructureIndex } from "./structure.js";
import type { Box, ColoredPoints, Pair } from "./types.js";

export function bruteForceStructure({ points }: Context): Structure {
  const { size, rows, colors, ruler } = points;
  return {
    accepts: () => true,
    plan: () => [],
    search(region: Region, best: Best): void {
      const inside: number[] = [];
      for (let b = 0; b < size; b++) {
        if (!region.holds(rows, b * ruler.stride)) continue;
        for (const a of inside) if (colors[a] !== colors[b]) best.offer(a, b, points.key(a, b));
        best.steps += inside.push(b);
      }
    },
  };
}

/** Exact whatever ε is. It is the yardstick for every other structure. */
export class BruteForceIndex extends StructureIndex {
  constructor(points: ColoredPoints, options?: IndexOptions) {
    super(points, options, bruteForceStructure);
  }
}

/** The closest bichromatic pair in one box, by trying every pair. */
export function bruteForce(points: ColoredPoints, box?: Box, metric?: Metric): Pair | undefined {
  return new BruteForceIndex(points, { metric }).closestPair(box);
}
