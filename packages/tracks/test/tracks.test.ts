import { ball, distance, greatCircle, lp, polygon, weighted, withinGaps } from "@crcp/geometry";
import { createWorkload, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { indexTracks } from "../src/index.js";

const EVER = Infinity;
/** Each row is a color and then its coordinates. */
const fixesOf = (rows) => ({
  coords: rows.flatMap((row) => row.slice(1)),
  colors: rows.map((row) => row[0]),
  dims: rows[0].length - 1,
});
const tracksOf = (rows, options?) => indexTracks(fixesOf(rows), { maxGap: 100, ...options });
/** A and B pass each other, 3 apart, at time 5. */
const PASSING = [
  ["A", 0, 0, 0],
  ["A", 10, 0, 10],
  ["B", 10, 3, 0],
  ["B", 0, 3, 10],
];

describe("two tracks that pass", () => {
  const tracks = tracksOf(PASSING);

  test("are closest between their fixes", () => {
    expect(tracks.closestApproaches()).toEqual([{ colors: ["A", "B"], distance: 3, time: 5 }]);
  });

  test("are close for a closed spell, which may be one instant", () => {
    const spells = (maxDistance) =>
      tracks.encounters(undefined, { maxDistance }).map(({ start, end }) => [start, end]);
    expect([5, 3, 2.999, EVER].map(spells)).toEqual([[[3, 7]], [[5, 5]], [], [[0, 10]]]);
  });

  test("must both be in the range at that moment", () => {
    expect(tracks.closestApproaches([-EVER, -EVER, 7, EVER, EVER, 9])).toMatchObject([
      { distance: 5, time: 7 },
    ]);
    expect(tracks.closestApproaches([0, 0, 0, 4, 3, 10])).toEqual([]);
    expect(tracks.encounters([3, 0, 0, 9, 3, 10], { maxDistance: 99 })).toMatchObject([{ start: 3, end: 7 }]);
    expect(tracks.encounters(ball([5, 0], 5), { maxDistance: 99 })[0].start).toBeCloseTo(1, 12);
  });

  test("stay inside along a range's edge, and in a range that is always in doubt", () => {
    const along = tracksOf([
      ["A", 0, 0, 0],
      ["A", 8, 8, 8],
      ["B", 4, 0, 0],
      ["B", 4, 0, 8],
    ]);
    const doubtful = { holds: (point) => point[0] <= 4.5, meets: () => true, covers: () => false };
    expect(
      along.encounters(
        polygon([
          [
            [0, 0],
            [6, 6],
            [6, 0],
          ],
        ]),
        { maxDistance: 9 },
      ),
    ).toMatchObject([{ start: 0, end: 6 }]);
    expect(along.encounters(doubtful, { maxDistance: 9 })).toMatchObject([{ start: 0, end: 4.5 }]);
  });

  test("come in the order of `between` if asked", () => {
    const colors = (options) =>
      tracks.closestApproaches(undefined, options).map((approach) => approach.colors);
    expect(colors({ between: [["B"], "any"] })).toEqual([["A", "B"]]);
    expect(colors({ between: [["B"], "any"], ordered: true })).toEqual([["B", "A"]]);
    expect(colors({ between: [["B"], ["B"]] })).toEqual([]);
  });

  test("may have time on any axis, weights, and an axis that only filters", () => {
    const rows = PASSING.map(([color, x, y, time]) => [color, time, x, y, 2 * Number(time)]);
    const other = tracksOf(rows, { timeAxis: 0, metric: weighted(lp(2), [1, 1, 2, 0]) });
    expect(other.closestApproaches()).toMatchObject([{ distance: 6, time: 5 }]);
    expect(other.closestApproaches([0, 0, 0, 0, 10, 10, 3, 2])).toMatchObject([{ distance: 10, time: 1 }]);
  });
});

describe("fixes", () => {
  test("are joined across a gap that is closed in decimals, and not across a longer one", () => {
    const rows = [
      ["A", 0, 0, 0.7],
      ["A", 2, 0, 0.8],
      ["B", 1, 1, 0.75],
    ];
    expect(tracksOf(rows, { maxGap: 0.1 }).closestApproaches()[0].distance).toBeCloseTo(1, 12);
    expect(tracksOf(rows, { maxGap: 0.099 }).closestApproaches()).toEqual([]);
  });

  test("at one instant conflict only if their places differ, and the first is kept", () => {
    const tracks = tracksOf([
      ["A", 0, 0, 5],
      ["B", 0, 2, 5],
      ["A", 0, 1, 5],
      ["A", 0, 0, 5],
      ["A", 9, 9, 1],
    ]);
    expect(tracks.conflicts).toEqual([{ kept: 0, dropped: 2 }]);
    expect(tracks.closestApproaches()).toEqual([{ colors: ["A", "B"], distance: 2, time: 5 }]);
  });

  test("give a track's position and its path, which breaks at gaps", () => {
    const tracks = tracksOf(
      [
        ["A", 4, 0, 4],
        ["A", 0, 0, 0],
        ["A", 7, 7, 20],
        ["A", 9, 9, 40],
        ["A", 9, 5, 44],
      ],
      { maxGap: 4 },
    );
    expect(tracks.legCount).toBe(2);
    expect(tracks.positionAt("A", 1)).toEqual({ coords: [1, 0, 1], before: 1, after: 0 });
    expect(tracks.positionAt("A", 20)).toEqual({ coords: [7, 7, 20], before: 2, after: 2 });
    expect([-1, 5, 45].map((time) => tracks.positionAt("A", time))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(tracks.path("A", 1, 41)).toEqual([
      [
        [1, 0, 1],
        [4, 0, 4],
      ],
      [[7, 7, 20]],
      [
        [9, 9, 40],
        [9, 8, 41],
      ],
    ]);
    expect([tracks.path("A", 5, 19), tracks.path("Z")]).toEqual([[], []]);
  });

  test("may be none, or all of one track", () => {
    expect(
      indexTracks({ coords: [], colors: [], dims: 3 }, { maxGap: 1 }).closestApproaches([0, 0, 0, 1, 1, 1]),
    ).toEqual([]);
    expect(tracksOf(PASSING.slice(0, 2)).encounters(undefined, { maxDistance: 1 })).toEqual([]);
  });
});

test("tracks that stay equally far apart are closest at first, in one spell", () => {
  const rows = Array.from({ length: 300 }, (_, i) => [i % 3, 3 * (i % 3), 0, Math.floor(i / 3)]);
  expect(tracksOf(rows).encounters(undefined, { maxDistance: 3 })).toEqual([
    { colors: [0, 1], distance: 3, time: 0, start: 0, end: 99 },
    { colors: [1, 2], distance: 3, time: 0, start: 0, end: 99 },
  ]);
  expect(
    tracksOf(rows)
      .closestApproaches()
      .map(({ time }) => time),
  ).toEqual([0, 0, 0]);
});

test("a collision is at distance 0", () => {
  const tracks = tracksOf([
    ["A", 0, 0, 0],
    ["A", 0.7, 2.1, 3],
    ["B", 0.1, 0.3, 0],
    ["B", 0.1, 0.3, 3],
  ]);
  expect(tracks.encounters(undefined, { maxDistance: 1e-15 })).toHaveLength(1);
  expect(
    tracksOf([
      ["A", 0, 0, 0],
      ["A", 49, 98, 1],
      ["B", 1, 2, 0],
      ["B", 1, 2, 1],
    ]).closestApproaches()[0].distance,
  ).toBe(0);
});

test("on the globe a leg of thousands of kilometers is right to a millimeter", () => {
  const rows = [
    ["plane", 140, 0, 0],
    ["plane", -140, 0, 80],
    ["buoy", -170, 0.0001, 0],
    ["buoy", -170, 0.0001, 80],
  ];
  const tracks = tracksOf(rows, { metric: greatCircle() });
  const [{ distance: least, time, start, end }] = tracks.encounters(undefined, { maxDistance: 1e5 });
  const degree = distance([0, 0], [1, 0], greatCircle());
  expect(Math.abs(least - degree * 0.0001)).toBeLessThan(1e-3);
  expect(time).toBeCloseTo(50, 7);
  expect(end - start).toBeCloseTo(2e5 / degree, 6);
  expect(tracks.positionAt("plane", 60)?.coords[0]).toBeCloseTo(-160, 10);
});

describe("the work", () => {
  test("follows the legs, not the square of the tracks", () => {
    const steps = (count) => {
      const random = seededRandom(5);
      const rows = Array.from({ length: count }, (_, color) => {
        const [x, y] = [random(), random()].map((share) => share * Math.sqrt(count));
        return [
          [color, x, y, random()],
          [color, x + random(), y + random(), 1 + random()],
        ];
      });
      const tracks = tracksOf(rows.flat());
      return [
        () => tracks.encounters(undefined, { maxDistance: 0.1 }),
        () => tracks.closestApproaches(undefined, { maxDistance: 0.1 }),
        () => tracks.closestApproaches(undefined, { k: 5 }),
        () => tracks.closestApproaches(undefined, { between: [[0], "any"] }),
      ].map((ask) => ask().length && tracks.lastSteps / count);
    };
    for (const perTrack of steps(8000)) expect(perTrack > 0 && perTrack < 20, `${perTrack}`).toBe(true);
  });

  test("for all approaches of a fleet is far below walking each two tracks", () => {
    const { coords, colors } = createWorkload("fleet", 1000 * 400);
    const kept = Array.from(colors.keys()).filter((i) => colors[i] < 40);
    const tracks = tracksOf(kept.map((i) => [colors[i], ...coords.subarray(3 * i, 3 * i + 3)]));
    expect(tracks.closestApproaches()).toHaveLength(780);
    expect(tracks.lastSteps / 780).toBeLessThan(800 / 6);
  });
});

test.each<[RegExp, () => unknown]>([
  [/maxGap must be a number/, () => indexTracks(fixesOf(PASSING), {} as never)],
  [/did you mean `maxGap`/, () => tracksOf(PASSING, { maxgap: 1 })],
  [/not by lp\(1\)/, () => tracksOf(PASSING, { metric: lp(1) })],
  [/the gap in time is `maxGap`/, () => tracksOf(PASSING, { metric: withinGaps(lp(2), [1, 1, 1]) })],
  [/after longitude and latitude/, () => tracksOf([["A", 0, 0]], { metric: greatCircle() })],
  [/1 to 3 axes besides time, but 4/, () => tracksOf([["A", 0, 0, 0, 0, 0]])],
  [
    /point 1 is opposite/,
    () =>
      tracksOf(
        [
          ["A", 0, 10, 0],
          ["A", 180, -10, 1],
        ],
        { metric: greatCircle() },
      ),
  ],
  [/maxDistance must be a number/, () => tracksOf(PASSING).encounters(undefined, {} as never)],
  [/k must be a whole number/, () => tracksOf(PASSING).closestApproaches(undefined, { k: 1.5 })],
  [
    /`between` must be a list of colors/,
    () => tracksOf(PASSING).closestApproaches(undefined, { between: ["A", "B"] as never }),
  ],
])("is refused with %s", (message, call) => {
  expect(call).toThrow(message);
});
