/** Each two tracks' encounters, summed up. */
import { LimitError } from "@crcp/geometry";
import type { Forest } from "./forest.js";
import { type Meetings, MOST_RESULTS } from "./meetings.js";
import { Presence } from "./presence.js";
import { mayPair, type Sides } from "./sides.js";
import type { Association } from "./types.js";

/** An association of two tracks by their numbers, with `a < b`. */
export type Tally = Omit<Association, "colors"> & { a: number; b: number };

/**
 * @param distanceOf Gives the distance of a spell's square.
 * @param all Whether tracks that share a moment but never meet are listed too. They come last.
 */
export function tally(
  forest: Forest,
  sides: Sides,
  spells: Meetings,
  distanceOf: (square: number) => number,
  all: boolean,
): Tally[] {
  const { trackCount } = forest.fixes;
  const presence = new Presence(forest);
  const met = new Map<number, Required<Tally>>();
  for (const i of spells.byTracks(trackCount)) {
    const [a, b, first, last] = [spells.a[i], spells.b[i], spells.starts[i], spells.ends[i]];
    const distance = distanceOf(spells.squares[i]);
    const sum = met.get(a * trackCount + b) ?? {
      a,
      b,
      encounters: 0,
      together: 0,
      tracked: presence.shared(a, b),
      distance,
      first,
      last,
    };
    sum.encounters++;
    sum.together += last - first;
    sum.distance = Math.min(sum.distance, distance);
    sum.last = last;
    met.set(a * trackCount + b, sum);
  }
  const apart: Tally[] = [];
  const tracks = all ? [...sides.keys()].filter((track) => sides[track] !== 0) : [];
  presence.eachOverlap(tracks, (a, b) => {
    const tracked = mayPair(sides[a], sides[b]) && !met.has(a * trackCount + b) ? presence.shared(a, b) : -1;
    if (tracked < 0 || apart.push({ a, b, encounters: 0, together: 0, tracked }) <= MOST_RESULTS) return;
    throw new LimitError(
      `more than ${MOST_RESULTS} pairs of tracks share a moment; ask for the closest, which lists only those that met`,
      { code: "too-many-tracks" },
    );
  });
  return [
    ...[...met.values()].sort((p, q) => p.distance - q.distance),
    ...apart.sort((p, q) => p.a - q.a || p.b - q.b),
  ];
}
