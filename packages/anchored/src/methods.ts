/** The choice between the anchored methods, and what all of them ask of a metric. */

import type { Context } from "@crcp/core";
import { CORESET_OPTIONS, type CoresetOptions } from "@crcp/coreset";
import { OptionError, UnsupportedError } from "@crcp/geometry";
import { beyondNorm, type DistanceKernel, type Schema, show } from "@crcp/geometry/internal";
import type { AnchoredMethod, AnchoredMethodDefinition, AnchoredSearch } from "./orthants.js";
import { sectorSearch } from "./sectors.js";
import { walkSearch } from "./walk.js";

/** The options of a structure that is built on anchored queries. */
export interface AnchoredOptions extends CoresetOptions {
  /** Default `"walk"`. */
  anchoredMethod?: AnchoredMethod;
}

export const ANCHORED_OPTIONS: Schema<AnchoredOptions> = {
  ...CORESET_OPTIONS,
  anchoredMethod: { kind: "other" },
};

const BUILT_IN = { walk: walkSearch, sectors: sectorSearch };

/** Representatives stand for other points only if a pair's length is a norm of its ends' offsets. */
export function servesAnchored(kernel: DistanceKernel): boolean {
  return !beyondNorm(kernel);
}

export function asAnchoredMethod(method: unknown = "walk"): AnchoredMethod {
  if (method === "walk" || method === "sectors") return method;
  const own = method as AnchoredMethodDefinition | null;
  if (typeof own?.name === "string" && own.name && typeof own.create === "function") return own;
  throw new OptionError(
    `the anchored method must be "walk" or "sectors", or { name, create }, but is ${show(method)}`,
  );
}

/**
 * The search that an anchored method makes, by default the walk.
 * @param name The structure that asks, for errors.
 */
export function anchoredSearch(context: Context, name: string, method?: AnchoredMethod): AnchoredSearch {
  const { kernel } = context.points;
  if (!servesAnchored(kernel)) {
    const metric = beyondNorm(kernel);
    throw new UnsupportedError(`${name} cannot serve ${metric}; the structures "auto" and "adaptive" can`);
  }
  const chosen = asAnchoredMethod(method);
  if (typeof chosen === "string") return BUILT_IN[chosen](context);
  const search = chosen.create(context);
  if (typeof search?.plan === "function" && typeof search.improve === "function") return search;
  throw new OptionError(
    `the anchored method ${show(chosen.name)} must create { plan, improve }, but gave ${show(search)}`,
  );
}
