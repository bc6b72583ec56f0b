/** Chooses among the layers of a file. */

import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Context } from "@crcp/table";
import { DataError, listNames, matches, quote, suggest } from "@crcp/table";

interface Layer {
  name: string;
  /** The type of its geometries, in any spelling. */
  type: string;
}

/** The layer that the options name, or else the only one that has the geometries which are wanted. */
export function chooseLayer<T extends Layer>(layers: readonly T[], { options, regions, notice }: Context): T {
  const names = layers.map(({ name }) => name);
  if (options.layer !== undefined) {
    const [found] = matches(options.layer, names);
    if (found !== undefined) return layers[found];
    throw new OptionError(`no layer is called ${quote(options.layer)}; ${suggest(options.layer, names)}`);
  }
  if (layers.length === 0) throw new DataError("the file has no layer of features");
  if (layers.length === 1) return layers[0];
  const wanted = regions ? /polygon|geometry/i : /point|geometry/i;
  const suitable = layers.filter(({ type }) => wanted.test(type));
  const choose = msg`${option(regions ? "regionLayer" : "layer")} chooses among ${listNames(names, 30)}`;
  if (suitable.length !== 1) throw new DataError(msg`the file has several layers; ${choose}`);
  notice(msg`read the layer ${quote(suitable[0].name)}; ${choose}`);
  return suitable[0];
}
