/** The options of `createIndex` and of each question, described once. */
import { ANCHORED_OPTIONS } from "@crcp/anchored";
import { END_OPTIONS } from "@crcp/core/internal";
import { DISTANCE_LIMITS, type Schema } from "@crcp/geometry/internal";
import type {
  CreateIndexOptions,
  NearestToOptions,
  PairsOptions,
  PointsInOptions,
  QueryOptions,
} from "./types.js";

export const CREATE_INDEX_OPTIONS: Schema<CreateIndexOptions> = {
  ...ANCHORED_OPTIONS,
  structure: { kind: "other", help: "the structure that answers", placeholder: "NAME" },
  lazy: { kind: "boolean" },
};

/** Those of `closestPair`, which every question about pairs takes. */
export const QUERY_OPTIONS: Schema<QueryOptions> = {
  ...DISTANCE_LIMITS,
  ...END_OPTIONS,
  ordered: { kind: "boolean", help: "give each pair with its first end first" },
  tolerant: { kind: "boolean" },
};

export const CLOSEST_PAIRS_OPTIONS: Schema<PairsOptions> = { ...QUERY_OPTIONS, k: { kind: "number" } };

export const POINTS_IN_OPTIONS: Schema<PointsInOptions> = { only: END_OPTIONS.only };

export const NEAREST_TO_OPTIONS: Schema<NearestToOptions> = {
  k: { kind: "count" },
  ...DISTANCE_LIMITS,
  to: { kind: "other" },
  only: END_OPTIONS.only,
  range: { kind: "other" },
};
