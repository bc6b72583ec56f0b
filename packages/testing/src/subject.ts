/** What the contract suite needs to know about the structure under test. */
import type { Box, ClosestPairIndex, ColoredPoints, Metric } from "@crcp/geometry";
import type { QuestionName } from "./questions.js";
import type { Random } from "./random.js";

/**
 * The boxes that a structure answers.
 * - `"slab"`: one axis is bounded. In 2D, strips.
 * - `"two-box"`: two axes are bounded, on one side each. In 2D, quadrants.
 * - `"dominance"`: every axis is bounded on one side.
 * - A function draws one box for these points, which may be none.
 */
export type Shape =
  "any" | "slab" | "two-box" | "dominance" | ((points: Required<ColoredPoints>, random: Random) => Box);

/** Each but `periodic` and `wgs84` is true by default. What is false must be refused with an UnsupportedError. */
export interface Serves {
  /** L_p with p < 1. */
  belowOne?: boolean;
  zeroWeights?: boolean;
  greatCircle?: boolean;
  /** `withinGaps`. */
  gaps?: boolean;
  /** Periodic cells, rectangular and skewed. By default they are not asked about. */
  periodic?: boolean;
  /** By default it is not asked about. */
  wgs84?: boolean;
  /** ε = 0. */
  exact?: boolean;
}

export interface Subject {
  create(points: ColoredPoints, options: { metric: Metric; epsilon: number }): ClosestPairIndex;
  /** The numbers of axes to test. Default `[2]`. */
  dims?: readonly number[];
  /** Default `"any"`. */
  shape?: Shape;
  serves?: Serves;
  /** Whether, of equally close pairs, an exact answer is the one with the least `a`, then the least `b`. Default false. */
  ties?: boolean;
  /**
   * True if it answers polygons, balls, intersections and ranges of one's own, and false if it must refuse
   * them with a BoxError. Either way it must take flat boxes. By default none of that is asked.
   */
  ranges?: boolean;
  /**
   * The questions that it answers with options, as `createIndex` does, or true for all. They are held to
   * the tie rule. By default only `closestPair` is asked, without options.
   */
  questions?: true | readonly QuestionName[];
  /** The most points in one check. Default 1,500. The reference takes 4·size² bytes. */
  size?: number;
  /** The boxes asked of each index. Default 120. */
  boxes?: number;
  /** The least ε above 0 to ask for, if a small one costs too much. Default 0.01. */
  leastEpsilon?: number;
  /** Norms of your own, each checked on every number of axes in `dims`. */
  metrics?: Readonly<Record<string, Metric>>;
  /** Default 1. */
  seed?: number;
}

/** A subject with its defaults filled in. */
export type FullSubject = Required<Omit<Subject, "ranges" | "questions">> &
  Pick<Subject, "ranges"> & { questions: readonly QuestionName[] };
