/** The options that every index takes. */
import { LimitError } from "./errors.js";
import { msg, option } from "./message.js";
import { asFactor, type Metric } from "./metric.js";
import { checkOptions, type Schema } from "./schema.js";

export interface IndexOptions {
  /** Default `lp(2)`. */
  metric?: Metric;
  /** Answers are at most 1 + ε times as long as the closest pair. Default 0: exact. */
  epsilon?: number;
  /** The most memory that the index may hold. Default 4 GiB, or 1,024 bytes a point if that is more. */
  maxBytes?: number;
}

export const INDEX_OPTIONS: Schema<IndexOptions> = {
  metric: { kind: "other" },
  epsilon: {
    kind: "number",
    help: "allow a pair up to 1 + E times as long as the closest",
    placeholder: "E",
  },
  maxBytes: { kind: "bytes", help: "the most memory that an index may hold", placeholder: "SIZE" },
};

export interface DistanceLimits {
  /** Only pairs at most this long count. The paper's structures may miss one that is within 1 + ε of the limit. */
  maxDistance?: number;
  /** Only pairs at least this long count. */
  minDistance?: number;
}

export const DISTANCE_LIMITS: Schema<DistanceLimits> = {
  maxDistance: { kind: "number", help: "count only pairs at most this long", placeholder: "D" },
  minDistance: { kind: "number", help: "count only pairs at least this long", placeholder: "D" },
};

/** @param schema `INDEX_OPTIONS`, with whatever else this index takes. */
export function checkIndexOptions(options: IndexOptions = {}, schema: Schema = INDEX_OPTIONS): IndexOptions {
  checkOptions(options, schema, "this index");
  asFactor(options.epsilon ?? 0, option("epsilon"));
  return options;
}

export function pastMaxBytes(what: string, bytes: number, maxBytes: number): LimitError {
  return new LimitError(
    msg`with ${what} the index would take at least ${Math.ceil(bytes)} bytes, but ${option("maxBytes")} is ${maxBytes}; raise it or ${option("epsilon")}`,
    { code: "max-bytes" },
  );
}
