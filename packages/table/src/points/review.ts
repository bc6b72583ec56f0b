/** A word on each thing about the labels that often makes the closest pair an artifact. */
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "../dataset.js";
import { DataError, quote } from "../errors.js";
import type { Context } from "../table.js";
import { lookalikes } from "../values/labels.js";

export function review({ rows, labels, groups, colorColumn }: Dataset, { options, warn }: Context): void {
  for (const [kind, names] of Object.entries({ colors: labels, groups: groups?.labels ?? [] })) {
    const twins = lookalikes(names)?.map(quote);
    if (twins) warn(`${twins.join(" and ")} differ only in case or spelling, and count as two ${kind}`);
  }
  const rounded = labels.find((label) => /^\d(?:[.,]\d{1,5})?E\+\d\d$/.test(label));
  if (rounded) {
    const doubt = `the color ${quote(rounded)} looks like a long number that a spreadsheet rounded, which may have merged colors`;
    if (options.color === undefined) {
      throw new DataError(
        msg`${doubt}; export the column as text, or insist with ${option("color", colorColumn)}`,
        { column: colorColumn },
      );
    }
    warn(doubt);
  }
  if (rows.length === 0) warn("there are no points", "no-points");
  else if (labels.length === 1 && colorColumn !== "")
    warn(`every point has the color ${quote(labels[0])}`, "one-color");
}
