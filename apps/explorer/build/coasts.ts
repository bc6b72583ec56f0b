/** The coasts and borders of Natural Earth at 1:50 million, which is in the public domain, made small for the page. */
import { createRequire } from "node:module";
import { COAST_STEP, type Coast, STEP_ZERO } from "../src/common/coasts.js";

interface Topology {
  transform: { scale: number[]; translate: number[] };
  /** Each arc is a start and then steps. Every stretch of coast or border is in one arc. */
  arcs: number[][][];
  objects: { countries: { geometries: { arcs: unknown[] }[] } };
}

/** The longest step that a printable character holds. */
const LONGEST = 126 - STEP_ZERO;

export function packCoasts(): Coast[] {
  const { transform, arcs, objects }: Topology = createRequire(import.meta.url)(
    "world-atlas/countries-50m.json",
  );
  const countries = arcs.map(() => 0);
  for (const arc of objects.countries.geometries.flatMap((country) => country.arcs.flat(2) as number[]))
    countries[arc < 0 ? ~arc : arc]++;
  const coasts: Coast[] = [];
  for (const [i, arc] of arcs.entries()) {
    let [at, last] = [
      [0, 0],
      [NaN, NaN],
    ];
    for (const step of arc) {
      at = at.map((value, axis) => value + step[axis]);
      const corner = at.map((value, axis) =>
        Math.round((value * transform.scale[axis] + transform.translate[axis]) / COAST_STEP),
      );
      const [dx, dy] = [corner[0] - last[0], corner[1] - last[1]];
      last = corner;
      // A line starts anew where its arc crosses the antimeridian or runs along the pole.
      if (Math.abs(dx) * COAST_STEP < 180 && at[1] > 0) coasts[coasts.length - 1][3] += stepsText(dx, dy);
      else coasts.push([countries[i] > 1, corner[0], corner[1], ""]);
    }
  }
  return coasts.filter(([, , , steps]) => steps !== "");
}

function stepsText(dx: number, dy: number): string {
  if (Math.max(Math.abs(dx), Math.abs(dy)) > LONGEST)
    return stepsText(dx >> 1, dy >> 1) + stepsText(dx - (dx >> 1), dy - (dy >> 1));
  return dx === 0 && dy === 0 ? "" : String.fromCharCode(STEP_ZERO + dx, STEP_ZERO + dy);
}
