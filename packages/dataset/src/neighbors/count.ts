/** The columns that `crcp count` adds to a table: how many points of each color lie within each radius. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { type Column, gather } from "../answer.js";
import { listOf, refuse } from "../options/parse.js";
import type { CountOptions } from "../options/types.js";
import type { Study } from "../study.js";
import { readDistance } from "../units.js";
import { type Additions, Asked } from "./additions.js";
import { Rounds } from "./rounds.js";

/** The distinct radii, as they were typed and in the unit of distances. */
export function radiiOf({ data }: Study, { within }: CountOptions): { names: string[]; radii: number[] } {
  const names = [...new Set(listOf(within).map((radius) => String(radius).trim()))];
  if (names.length === 0)
    throw new OptionError(msg`counting needs a radius, such as ${option("within", 20)}`);
  const radii = names.map((name) => {
    const radius = readDistance(name, data, "within");
    return radius > 0 ? radius : refuse("within", "a distance above 0", name);
  });
  return { names, radii };
}

export async function countNeighbors(study: Study, options: CountOptions): Promise<Additions> {
  const { names, radii } = radiiOf(study, options);
  const rounds = await Rounds.open(study, options, true);
  const targets = rounds.targets();
  const codes = targets.map(({ code }) => code).filter((code) => code >= 0);
  const width = radii.length * codes.length;
  const asked = new Asked(study, width, "to");
  const { size, regions } = asked;
  let found: Int32Array | undefined;
  for (const round of rounds) {
    const { a, counts } = await round.search.count(round, radii, codes);
    const only = asked.mark(round, a, 1);
    if (!found && a.length === size) {
      found = counts;
      continue;
    }
    found ??= new Int32Array(size * width);
    for (let at = 0; at < a.length; at++) {
      if (only !== undefined && regions[a[at]] !== only) continue;
      for (let i = 0; i < width; i++) found[a[at] * width + i] = counts[at * width + i];
    }
  }
  const table = found ?? new Int32Array(size * width);
  const columns = names.flatMap((name, radius) =>
    targets.map(({ code, label }): Column<Int32Array> => {
      const offset = radius * codes.length + codes.indexOf(code);
      return {
        name: `count_${name}_${label}`,
        type: "integer",
        of: (points) =>
          code < 0 ? points.map((i) => (i < 0 ? -1 : 0)) : gather(table, points, width, offset),
      };
    }),
  );
  return asked.additions(columns, (point) => point);
}
