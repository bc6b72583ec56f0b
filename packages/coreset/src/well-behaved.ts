/**
 * Checks the paper's two conditions for a well-behaved query space, on a few pairs, in O(m²n/w) time.
 * Ranges are compared by the given points that they hold, and only the pairs' smallest ranges are known.
 */
import type { ColoredPoints } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { coordinatesOf, listPairs, type PairEnds, rangeMembers } from "./pair-set.js";
import type { QuerySpace } from "./query-space.js";

const MOST_PAIRS = 2 ** 12;

/**
 * Says in words why the space is not well-behaved on the pairs, or returns undefined if it is.
 * @param pairs By input positions, at most 4,096. Default: all bichromatic pairs.
 */
export function findMisbehavior<Range>(
  input: ColoredPoints,
  space: QuerySpace<Range>,
  pairs?: Iterable<PairEnds>,
): string | undefined {
  const points = PointSet.from(input);
  const coordinates = coordinatesOf(points);
  const membersOf = rangeMembers(coordinates, space);
  const ranges = listPairs(points, pairs, MOST_PAIRS).map((pair) => {
    const inside = membersOf(pair);
    return {
      ...pair,
      inside,
      bits: BigInt(`0b${inside.map(Number).join("")}`),
      name: `{${pair.a}, ${pair.b}}`,
    };
  });
  const astray = ranges.find(({ a, b, inside }) => !inside[a] || !inside[b]);
  if (astray) return `the smallest range of ${astray.name} does not hold that pair`;
  for (const one of ranges) {
    for (const other of ranges) {
      if (other.inside[one.a] && other.inside[one.b]) {
        if ((one.bits & other.bits) === one.bits) continue;
        return `the range of ${one.name} is not the smallest: that of ${other.name} holds the pair but not the range`;
      }
      if (!(one.inside[other.a] && one.inside[other.b]) && areStronglyAdjacent(coordinates, one, other)) {
        return `${one.name} and ${other.name} are strongly adjacent, but their smallest ranges are not nested`;
      }
    }
  }
  return undefined;
}

/** Whether two different pairs share a point that is a corner of their common bounding box. */
function areStronglyAdjacent(coordinates: number[][], one: PairEnds, other: PairEnds): boolean {
  const shared = one.a === other.a || one.a === other.b ? one.a : one.b;
  if (shared !== other.a && shared !== other.b) return false;
  const p = coordinates[one.a + one.b - shared];
  const q = coordinates[other.a + other.b - shared];
  return coordinates[shared].every(
    (x, axis) => x <= Math.min(p[axis], q[axis]) || x >= Math.max(p[axis], q[axis]),
  );
}
