/** A course is the list of queries that every contestant is asked, in the same order. */
import type { Box } from "@crcp/geometry";
import { type QueryShape, queryBoxes, seededRandom, type Workload } from "@crcp/testing";
import type { Query } from "./passes.js";

export interface Course {
  name: string;
  queries: Query[];
  /** Queries of the same kind, to warm up on. */
  others: Query[];
  /** A box around all the ranges, where the points outside it are there to mislead a tree, the referee's too. */
  hull?: Box;
  /** An index's warm-up, in budgets. Default 2. It needs more where it builds parts as they pay. */
  warming?: number;
  /** The time for checking a pass, in budgets. Default 8. */
  checking?: number;
  /** Whether each pass is on a new index. */
  cold?: boolean;
  /**
   * Whether the ranges are so slow from scratch that a jury checks them. The index then answers all of `others`
   * first, and each query only once, since it would remember what it had proven.
   */
  isHard?: boolean;
  /** The fastest peer of each group is reported, beside the fastest of all. */
  groups?: (readonly string[])[];
  /** Default true. */
  withBaseline?: boolean;
  withPeers?: boolean;
}

/** Enough distinct queries that their paths through a large index do not all stay in the caches. */
const QUERIES = 10_000;

export function courseOf(
  name: string,
  draw: (count: number, seed: number) => Query[],
  more?: Partial<Course>,
  count: number = QUERIES,
): Course {
  return { name, queries: draw(count, 1), others: draw(Math.ceil(count / 2), 2), ...more };
}

export function boxQuery(box: Box, options?: Query["options"]): Query {
  return { box, range: box, options };
}

/** A number is a cube that holds about so many of evenly spread points. */
export type Shape = QueryShape | number;

export function drawBoxes(data: Workload, shape: Shape, count: number, seed: number): Box[] {
  if (typeof shape === "string") return queryBoxes(data, shape, count, seed);
  const random = seededRandom(~seed);
  const side = Math.min(1, shape / data.colors.length) ** (1 / data.dims);
  return Array.from({ length: count }, () => {
    const min = Array.from({ length: data.dims }, () => random() * (1 - side));
    return { min, max: min.map((x) => x + side) };
  });
}

export function boxCourse(
  data: Workload,
  shape: Shape,
  more?: Partial<Course>,
  options?: Query["options"],
): Course {
  const course = courseOf(
    typeof shape === "string" ? shape : `${shape} points`,
    (count, seed) => drawBoxes(data, shape, count, seed).map((box) => boxQuery(box, options)),
    // Thin boxes pay for the order along an axis only after up to 20,000 queries.
    { warming: shape === "thin" ? 30 : shape === "strip" ? 12 : undefined, ...more },
  );
  return shape === "decoy" || shape === "slant" ? { ...course, hull: hullOf(course.queries) } : course;
}

function hullOf(queries: Query[]): Box {
  const along = (side: keyof Box, outer: (a: number, b: number) => number): number[] =>
    Array.from(queries[0].box[side], (first, axis) =>
      queries.reduce((x, { box }) => outer(x, box[side][axis]), first),
    );
  return { min: along("min", Math.min), max: along("max", Math.max) };
}
