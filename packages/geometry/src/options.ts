/** The options that every index takes. */
import { LimitError, OptionError, show } from "./errors.js";
import { msg, option } from "./message.js";
import { asFactor, type Metric } from "./metric.js";
import { checkOptions, resembles, type Schema } from "./schema.js";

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
  /** Only pairs at most this long count. */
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
  asFactor(options.epsilon ?? 0, "epsilon");
  return options;
}

export function pastMaxBytes(what: string, bytes: number, maxBytes: number): LimitError {
  return new LimitError(
    msg`with ${what} the index would take at least ${Math.ceil(bytes)} bytes, but ${option("maxBytes")} is ${maxBytes}; raise it or ${option("epsilon")}`,
    { code: "max-bytes" },
  );
}

/**
 * Ignoring a misspelled option would give a wrong answer, so it is refused. Keys that resemble no
 * option are left alone, since callers pass objects that also hold settings of their own.
 */
export function refuseNearMisses(options: unknown, names: readonly string[], what: string): void {
  if (typeof options !== "object" || options === null) {
    throw new OptionError(`${what} must be an object, but are ${show(options)}`);
  }
  for (const key in options) {
    if (names.includes(key) || options[key as never] === undefined) continue;
    const meant = names.find((name) => resembles(key, name));
    if (meant) throw new OptionError(`there is no option ${show(key)}; did you mean ${meant}?`);
  }
}
