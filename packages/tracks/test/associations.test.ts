import { distance, greatCircle, lp } from "@crcp/geometry";
import { seededRandom } from "@crcp/testing";
import { expect, test } from "vitest";
import { indexTracks } from "../src/index.js";

const [TRACKS, FIXES, STEP] = [4, 12, 0.004];

/** Fixes of x, y, height and time, a second apart, with some missing and some in a later segment. */
function flights(seed: number, size: number) {
  const random = seededRandom(seed);
  const rows = Array.from({ length: TRACKS * FIXES }, (_, i) => ({
    color: Math.floor(i / FIXES),
    at: [size * random(), size * random(), 10 * random(), i % FIXES],
    segment: Number(i % FIXES > 3 + Math.floor(i / FIXES)),
  })).filter(() => random() > 0.15);
  const fixes = { coords: rows.flatMap(({ at }) => at), colors: rows.map(({ color }) => color), dims: 4 };
  const placeAt = (track: number, time: number) => {
    const [p, q] = [0, 1].map((next) =>
      rows.find(({ color, at }) => color === track && at[3] === Math.floor(time) + next),
    );
    return p && q && p.segment === q.segment
      ? p.at.map((value, axis) => value + (time % 1) * (q.at[axis] - value))
      : undefined;
  };
  return { fixes, segments: rows.map(({ segment }) => segment), placeAt };
}

test.each([
  ["in the plane", 1, 1, { kind: "weighted", metric: lp(2), weights: [1, 1, 0, 0] }, lp(2), 0.4],
  ["on the globe", 2, 0.01, greatCircle(), greatCircle(), 450],
] as const)(
  "associations %s, with segments and a gap in height, agree with sampling the time",
  (_, seed, size, metric, plain, maxDistance) => {
    const { fixes, segments, placeAt } = flights(seed, size);
    const tracks = indexTracks(fixes, {
      metric,
      maxGap: 1,
      segments,
      gaps: [Infinity, Infinity, 3, Infinity],
    });
    const found = tracks.associations(undefined, { maxDistance });
    const approaches = tracks.closestApproaches();
    expect(found).toHaveLength((TRACKS * (TRACKS - 1)) / 2);
    expect(found.filter(({ together }) => together > 0.1).length).toBeGreaterThan(2);
    for (const { colors, together, tracked, distance: least = Infinity } of found) {
      let [both, close, nearest] = [0, 0, Infinity];
      for (let time = STEP / 2; time < FIXES; time += STEP) {
        const [p, q] = colors.map((color) => placeAt(color as number, time));
        if (!p || !q) continue;
        both += STEP;
        const apart = Math.abs(p[2] - q[2]) <= 3 ? distance(p.slice(0, 2), q.slice(0, 2), plain) : Infinity;
        if (apart <= maxDistance) close += STEP;
        nearest = Math.min(nearest, apart);
      }
      expect(tracked).toBeCloseTo(both, 6);
      expect(Math.abs(together - close)).toBeLessThan(4 * STEP);
      const closest = approaches.find((some) => String(some.colors) === String(colors))?.distance ?? Infinity;
      expect(closest).toBeLessThanOrEqual(nearest * (1 + 1e-6));
      expect(least).toBe(closest <= maxDistance ? closest : Infinity);
    }
  },
);

const PAIR = {
  coords: [0, 0, 0, 9, 0, 9, 5, 1, 0, 5, 1, 9],
  colors: ["boat", "boat", "buoy", "buoy"],
  dims: 3,
};

test("each track may have a gap of its own", () => {
  const ask = (boat: number) =>
    indexTracks(PAIR, { maxGap: (color) => (color === "buoy" ? Infinity : boat) }).closestApproaches();
  expect(ask(9)).toMatchObject([{ distance: 1, time: 5 }]);
  expect(ask(8)).toMatchObject([{ distance: Math.sqrt(17), time: 9 }]);
});

test("a selection chooses whole tracks", () => {
  const tracks = indexTracks(PAIR, { maxGap: 9 });
  const [{ colors }] = tracks.closestApproaches(undefined, {
    between: [(fix) => fix > 1, "any"],
    ordered: true,
  });
  expect(colors).toEqual(["buoy", "boat"]);
  expect(tracks.closestApproaches(undefined, { only: Uint8Array.of(1, 1, 0, 0) })).toEqual([]);
  expect(() => tracks.closestApproaches(undefined, { only: (fix) => fix > 0 })).toThrow(
    'changes along "boat"',
  );
});
