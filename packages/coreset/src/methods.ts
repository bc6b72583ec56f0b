/** The choice between the ways to build a coreset. Both give parts that are read alike. */
import type { Context } from "@crcp/core";
import { type IndexOptions, OptionError, UnsupportedError } from "@crcp/geometry";
import { beyondNorm, INDEX_OPTIONS, msg, option, type Schema, show } from "@crcp/geometry/internal";
import type { CoresetBuilder, CoresetShape } from "./coreset-builder.js";
import { Sweep } from "./sweep.js";
import { WspdBuilder } from "./wspd/wspd.js";

/** `"sweep"` is the fast one. `"wspd"` has a proved bound on its time, and is for study. */
export type CoresetMethod = "sweep" | "wspd";

/** The options of a structure that is built on coresets. */
export interface CoresetOptions extends IndexOptions {
  /** Default `"sweep"`. */
  coresetMethod?: CoresetMethod;
}

export const CORESET_OPTIONS: Schema<CoresetOptions> = {
  ...INDEX_OPTIONS,
  coresetMethod: {
    kind: "text",
    choices: ["sweep", "wspd"],
    help: "how a named structure builds its coresets",
  },
};

export function asCoresetMethod(method: unknown = "sweep"): CoresetMethod {
  if (method === "sweep" || method === "wspd") return method;
  throw new OptionError(msg`${option("coresetMethod")} must be "sweep" or "wspd", but is ${show(method)}`);
}

/** The method that the options ask for, if it can serve these points. */
export function coresetMethodFor(
  { points: { kernel }, epsilon }: Context,
  options?: CoresetOptions,
): CoresetMethod {
  const method = asCoresetMethod(options?.coresetMethod);
  const unserved = [epsilon === 0 && "ε = 0", beyondNorm(kernel), kernel.exponent < 1 && "p < 1"].find(
    Boolean,
  );
  if (method === "wspd" && unserved)
    throw new UnsupportedError(`the wspd method cannot serve ${unserved}; the sweep can`);
  return method;
}

export function createBuilder(context: Context, method: CoresetMethod, shape: CoresetShape): CoresetBuilder {
  return method === "wspd" ? new WspdBuilder(context, shape) : new Sweep(context, shape);
}
