/** The options that every index takes, and the check that catches a misspelled one. */
import { LimitError, OptionError, show } from "./errors.js";
import { asFactor, asNonNegative, type Metric } from "./metric.js";
import { resembles } from "./schema.js";

export interface IndexOptions {
  /** Default `lp(2)`. */
  metric?: Metric;
  /** Answers are at most 1 + ε times as long as the closest pair. Default 0: exact. */
  epsilon?: number;
  /** The most memory that the index may hold. Default 4 GiB, or 1,024 bytes a point if that is more. */
  maxBytes?: number;
}

const INDEX_OPTIONS = [
  "metric",
  "epsilon",
  "maxBytes",
  "structure",
  "lazy",
  "anchoredMethod",
  "coresetMethod",
];

export function checkIndexOptions(options: IndexOptions = {}): IndexOptions {
  refuseNearMisses(options, INDEX_OPTIONS, "the options");
  asFactor(options.epsilon ?? 0, "epsilon");
  asNonNegative(options.maxBytes ?? 0, "maxBytes");
  return options;
}

export function pastMaxBytes(what: string, bytes: number, maxBytes: number): LimitError {
  return new LimitError(
    `with ${what} the index would take at least ${Math.ceil(bytes)} bytes, ` +
      `but maxBytes is ${maxBytes}; raise maxBytes or epsilon`,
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

/** For a function that is passed to `map` or `forEach`, whose second argument is then a position and no options. */
export function optionsIfAny<Options extends object>(argument: Options | undefined): Options | undefined {
  return typeof argument === "object" && argument !== null ? argument : undefined;
}
