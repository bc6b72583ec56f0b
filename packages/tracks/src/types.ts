import type { EndOptions } from "@crcp/core/internal";
import type { Color, Metric } from "@crcp/geometry";

export interface TrackOptions {
  /**
   * A track moves evenly between two fixes that are at most this far apart in time, and is otherwise nowhere between
   * them. A function gives each track a gap of its own.
   */
  maxGap: number | ((color: Color) => number);
  /** A number for each fix. No leg joins two fixes whose numbers differ, as where a recording was paused. */
  segments?: ArrayLike<number>;
  /** For each axis, the most that two tracks may differ by for a moment to count, or `Infinity`. */
  gaps?: readonly number[];
  /** `lp(2)`, which is the default, the same with weights, or `greatCircle()`. Time never counts toward the distance. */
  metric?: Metric;
  /** Default: the last axis. */
  timeAxis?: number;
}

/** `between` and `only` take lists of colors, or selections of fixes that hold whole tracks. */
export interface ApproachOptions extends Omit<EndOptions, "sameColor"> {
  /** Only moments at most this far apart count. */
  maxDistance?: number;
  /** With `between`, `colors[0]` is of the first list. Otherwise it is the color that the input has first. */
  ordered?: boolean;
  /** The most results to give. */
  k?: number;
}

export interface EncounterOptions extends ApproachOptions {
  maxDistance: number;
}

/** The moment when two tracks are closest, or the first such moment. */
export interface Approach {
  colors: [Color, Color];
  distance: number;
  time: number;
}

/** An unbroken spell, from `start` to `end`, for which two tracks are close, with its closest moment. */
export interface Encounter extends Approach {
  start: number;
  end: number;
}

/** All the encounters of two tracks. Without any, `distance`, `first` and `last` are undefined. */
export interface Association {
  colors: [Color, Color];
  encounters: number;
  /** How long they were close, and how long both had a position in the range. */
  together: number;
  tracked: number;
  /** The least distance. */
  distance?: number;
  /** The start of the first encounter, and the end of the last. */
  first?: number;
  last?: number;
}

/** Where a track is at some moment. */
export interface Position {
  /** One number for each axis, time included. */
  coords: number[];
  /** The input positions of the fixes that it lies between. At a fix, both are that one. */
  before: number;
  after: number;
}

/** Two fixes, by input position, that put one track in two places at one instant. The earlier in the input is kept. */
export interface Conflict {
  kept: number;
  dropped: number;
}
