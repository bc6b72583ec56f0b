import { describe, expect, test } from "vitest";
import {
  BoxError,
  ball,
  bruteForce,
  distance,
  greatCircle,
  intersection,
  lp,
  pointsIn,
  polygon,
  weighted,
  withinGaps,
} from "../src/index.js";
import { DistanceKernel, PointSet, Region } from "../src/internal.js";
import { orientation } from "../src/ranges/orientation.js";

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const asPoints = (places) => ({
  coords: places.flat(),
  colors: places.map((_, i) => i),
  dims: places[0].length,
});
const held = (range, places, metric?) => Array.from(pointsIn(asPoints(places), range, metric));
const square = (low, high) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];

/** Checks all four tests against `inside`, with boxes around runs of neighboring points. Gives how many boxes were settled. */
function check(range, places, inside, metric = lp(2)) {
  const { rows, kernel } = PointSet.from(asPoints(places), metric);
  const { stride } = kernel;
  const region = new Region(kernel).set(range);
  const wanted = places.map(inside);
  expect(places.filter((_, i) => region.holds(rows, i * stride) !== wanted[i])).toEqual([]);
  for (let start = 0; start < places.length; start += 30) {
    const run = wanted.slice(start, start + 30);
    const mask = region.sift(rows, start, start + run.length);
    expect(run.map((_, i) => ((mask >> i) & 1) === 1)).toEqual(run);
  }
  let settled = 0;
  for (let i = 0; i < places.length; i += 5) {
    const apart = places.map((place) => Math.hypot(place[0] - places[i][0], place[1] - places[i][1]));
    const near = list(places.length, (j) => j)
      .sort((a, b) => apart[a] - apart[b])
      .slice(0, 1 + (i % 9));
    const side = (pick) => list(stride, (axis) => pick(...near.map((j) => rows[j * stride + axis])));
    const box = Float64Array.of(...side(Math.min), ...side(Math.max));
    const [meets, covers] = [region.meets(box, 0), region.covers(box, 0)];
    if (near.some((j) => (wanted[j] ? !meets : covers))) throw new Error(`wrong about the box ${box}`);
    settled += +(covers || !meets);
  }
  return (5 * settled) / places.length;
}

/** The even-odd rule by every edge. It is exact on small whole numbers. */
function inRings(rings, [x, y]) {
  let odd = false;
  for (const ring of rings) {
    for (const [i, [ax, ay]] of ring.entries()) {
      const [bx, by] = ring[(i + 1) % ring.length];
      const side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
      if (side === 0 && (x - ax) * (x - bx) <= 0 && (y - ay) * (y - by) <= 0) return true;
      if (ay <= y !== by <= y && side * (by - ay) > 0) odd = !odd;
    }
  }
  return odd;
}

describe("a polygon", () => {
  const lattice = list(19 * 19, (i) => [(i % 19) - 1, Math.floor(i / 19) - 1]);

  test("agrees with the even-odd rule on tangled, flat and overlapping rings", () => {
    const random = seeded(1);
    const whole = (count) => Math.floor(random() * count);
    for (let round = 0; round < 60; round++) {
      const ring = () => {
        const [x, y, size] = round % 2 ? [0, 0, 17] : [whole(12), whole(12), 6];
        return list(1 + whole(round % 3 ? 6 : 30), () => [x + whole(size), y + whole(size)]);
      };
      const parts = list(1 + whole(4), () => list(1 + whole(3), ring));
      const range = polygon({ type: "MultiPolygon", coordinates: parts });
      check(structuredClone(range), lattice, (place) => parts.some((rings) => inRings(rings, place)));
    }
  });

  test("is right even if it is only a few floats wide", () => {
    const random = seeded(6);
    const far = (place) => place.map((value) => 2 ** 52 + 8 + value);
    for (let round = 0; round < 20; round++) {
      const ring = list(3 + 2 * round, () => list(2, () => Math.floor(random() * (3 + (round % 9)))));
      const inside = [...lattice.keys()].filter((i) => inRings([ring], lattice[i]));
      expect(held(polygon([ring.map(far)]), lattice.map(far))).toEqual(inside);
    }
  });

  test("of many corners settles most small boxes", () => {
    const random = seeded(2);
    const ring = list(3000, (i) => {
      const radius = 7e4 + 2e4 * Math.sin((i * Math.PI) / 300) + 500 * random();
      return [Math.cos, Math.sin].map((part) => Math.round(radius * part((i * Math.PI) / 1500)));
    });
    const places = [
      ...list(700, () => list(2, () => Math.round(2e5 * random() - 1e5))),
      ...ring.slice(0, 50),
    ];
    expect(check(polygon([ring]), places, (place) => inRings([ring], place))).toBeGreaterThan(0.6);
  });

  test("tells the side of an edge exactly, where plain arithmetic cannot", () => {
    const exact = (value) => BigInt(value * 2 ** 53);
    let rescued = 0;
    for (let i = 0; i < 1024; i++) {
      const [x, y] = [0.5 + (i % 32) * 2 ** -53, 0.5 + (i >> 5) * 2 ** -53];
      const [a, b] = [12.1, 24.3];
      const side = Math.sign(Number((exact(b) - exact(a)) * (exact(y) - exact(x))));
      expect(Math.sign(orientation(a, a, b, b, x, y)) + 0).toBe(side);
      rescued += +(Math.sign((a - x) * (b - y) - (a - y) * (b - x)) !== side);
    }
    expect(rescued).toBeGreaterThan(100);
    const triangle = polygon([
      [
        [-12.1, -12.1],
        [24.3, 24.3],
        [24.3, -12.1],
      ],
    ]);
    expect(
      held(triangle, [
        [0.5, 0.5],
        [0.5, 0.5 + 2 ** -53],
        [0.5 + 2 ** -53, 0.5],
      ]),
    ).toEqual([0, 2]);
  });

  test("is read from a Feature, ignores heights and later axes, and may be empty", () => {
    const geometry = {
      type: "Polygon",
      coordinates: [square(0, 9).map((corner) => [...corner, 7]), square(3, 6)],
    };
    expect(
      held(polygon({ type: "Feature", geometry }), [
        [1, 1, 99],
        [4, 4, 7],
        [3, 4, 0],
      ]),
    ).toEqual([0, 2]);
    expect(held(polygon({ type: "MultiPolygon", coordinates: [[]] }), [[0, 0]])).toEqual([]);
  });

  test("on the globe may run past the antimeridian, which is one meridian", () => {
    const places = [
      [175, 0],
      [180, 0],
      [-180, 0],
      [-127.8, 0],
      [-127.79, 0],
      [0, 0],
    ];
    const between = (west, east) =>
      polygon([
        [
          [west, -1],
          [east, -1],
          [east, 1],
          [west, 1],
        ],
      ]);
    expect(held(between(170, 232.2), places, greatCircle())).toEqual([0, 1, 2, 3]);
    expect(held(between(-190, -127.8), places, greatCircle())).toEqual([0, 1, 2, 3]);
    expect(held(between(170, 180), places, greatCircle())).toEqual([0, 1, 2]);
    expect(held(between(-180, -170), places, greatCircle())).toEqual([1, 2]);
    expect(() => held(between(4e5, 5e5), places, greatCircle())).toThrow(/in degrees.*400000/);
  });

  test.each<[RegExp, unknown]>([
    [/got the type "LineString"/, { type: "LineString", coordinates: [] }],
    [/got null/, { type: "Feature", geometry: null }],
    [/corner 0 of ring 0 .* a list of its own/, square(0, 1)],
    [/ring 1 of the polygon has no corners/, [square(0, 1), []]],
    [
      /corner 1 of ring 0 of polygon 1 has NaN for y/,
      {
        type: "MultiPolygon",
        coordinates: [
          [square(0, 1)],
          [
            [
              [0, 0],
              [1, NaN],
            ],
          ],
        ],
      },
    ],
  ])("is refused with %s", (message, input) => {
    expect(() => polygon(input as never)).toThrow(BoxError);
    expect(() => polygon(input as never)).toThrow(message);
  });
});

describe("a ball", () => {
  test.each([
    ["L2", lp(2)],
    ["L1", lp(1)],
    ["L∞", lp(Infinity)],
    ["L0.5", lp(0.5)],
    ["a weighted L3", weighted(lp(3), [2, 0.5, 0])],
    ["gaps", withinGaps(weighted(lp(2), [1, 1, 0]), [Infinity, 0.4, 0.3])],
  ])("holds what `distance` puts within its radius, under %s", (_, metric) => {
    const random = seeded(3);
    const places = list(300, () => list(3, () => Math.round(random() * 10) / 10));
    for (let i = 0; i < 8; i++) {
      const radius = i ? distance(places[i], places[i + 1], metric) : 0;
      const inside = (place) => distance(places[i], place, metric) <= Math.min(radius, Number.MAX_VALUE);
      check(ball(places[i], radius), places, inside, metric);
    }
  });

  test("does so on the globe, at the poles and the antimeridian, and up to the antipode", () => {
    const random = seeded(4);
    const centers = [
      [180, -16],
      [0, 90],
      [33, -90],
      [-179.99, 88],
      [7, 47],
      [-173, -47],
    ];
    const places = [
      ...centers,
      ...list(300, () => [Math.round(random() * 36) * 10 - 180, random() * 180 - 90]),
    ];
    for (const center of centers) {
      for (const radius of [
        0,
        1e6,
        3e7,
        ...places.slice(0, 9).map((place) => distance(center, place, greatCircle())),
      ]) {
        check(
          ball(center, radius),
          places,
          (place) => distance(center, place, greatCircle()) <= radius,
          greatCircle(),
        );
      }
    }
  });

  test("leaves free the axes that its center leaves out, and can ignore gaps", () => {
    const metric = withinGaps(weighted(lp(2), [1, 0, 1, 0]), [Infinity, 1, Infinity, 1]);
    const places = [
      [0, 0, 0, 0],
      [0, 5, 0, 0],
      [0, 5, 1, 5],
      [2, 0, 0, 0],
    ];
    expect(held(ball([0, 0, 0, 0], 1), places, metric)).toEqual([0]);
    expect(held(ball([0, null, 0, 0], 1), places, metric)).toEqual([0, 1]);
    expect(held(ball([0, null, 0], 1), places, metric)).toEqual([0, 1, 2]);
    expect(held(ball([0, 0, 0, 0], 1, { gaps: false }), places, metric)).toEqual([0, 1, 2]);
  });

  test("is refused with the cause", () => {
    expect(() => ball([0, 0], -1)).toThrow(/radius .* is -1/);
    expect(() => ball([0, NaN], 1)).toThrow(/center\[1\] .* is NaN/);
    expect(() => held(ball([0], 1), [[0, 0]])).toThrow(/needs a number for axis 1/);
    expect(() => held(ball([0, 0, 0], 1), [[0, 0]])).toThrow(/has 3 numbers/);
    expect(() => held(ball([48, 95], 1), [[0, 0]], greatCircle())).toThrow(/latitude/);
  });
});

describe("a longitude past 180", () => {
  test("is the meridian that its decimals name", () => {
    for (let tenths = 1801; tenths < 3600; tenths += 7) {
      const [east, same] = [tenths / 10, (tenths - 3600) / 10];
      expect(held([east, -1, east, 1], [[same, 0]], greatCircle())).toEqual([0]);
      expect(held([-east, -1, -east, 1], [[-same, 0]], greatCircle())).toEqual([0]);
      expect(held([same, -1, east, 1], [[77.77, 0]], greatCircle())).toEqual([0]);
    }
  });
});

describe("an intersection", () => {
  test("of boxes on the globe holds what all of them hold, and is a box unless it has two pieces", () => {
    const places = list(24, (i) => [15 * i - 180, 0]);
    const sides = [-Infinity, -180, -90, 0, 30, 180, 270, Infinity];
    const boxes = sides.flatMap((west) => sides.map((east) => [west, -1, east, 1]));
    const { rows, kernel } = PointSet.from(asPoints(places), greatCircle());
    const region = new Region(kernel);
    const mask = (range) => {
      region.set(range);
      return places.map((_, i) => region.holds(rows, i * kernel.stride));
    };
    for (const a of boxes) {
      for (const b of boxes) {
        const inB = mask(b);
        const both = mask(a).map((inside, i) => inside && inB[i]);
        const pieces = both.filter((inside, i) => inside && !both.at(i - 1)).length;
        if (`${mask(intersection(a, b))} ${region.isBox}` !== `${both} ${pieces < 2}`)
          throw new Error(`${a} and ${b}`);
      }
    }
  });

  test("takes any ranges, nested or not, and names the one at fault", () => {
    const places = list(400, (i) => [i % 20, Math.floor(i / 20)]);
    const range = intersection(
      intersection(ball([9, 9], 8), undefined, [0, 3, 15, 20]),
      polygon([square(0, 19), square(7, 11)]),
      ball([5, 5], 10),
    );
    const inside = ([x, y]) =>
      Math.hypot(x - 9, y - 9) <= 8 &&
      y >= 3 &&
      x <= 15 &&
      !(x > 7 && x < 11 && y > 7 && y < 11) &&
      Math.hypot(x - 5, y - 5) <= 10;
    expect(check(range, places, inside)).toBeGreaterThan(0.4);
    expect(held(intersection([0, 0, 1, 1], [2, 0, 3, 1], [0, 0, 9, 9]), places)).toEqual([]);
    expect(held(intersection(), places)).toHaveLength(400);
    expect(() => held(intersection(range, [0, 0, 1]), places)).toThrow(
      /range 1 of the intersection: a flat box/,
    );
  });

  test("leaves nothing behind for the next range", () => {
    const region = new Region(new DistanceKernel(lp(2), 2)).set(
      intersection(ball([0, 0], 1), ball([1, 0], 1)),
    );
    expect(() => region.requireBox()).toThrow(/boxes only/);
    expect(region.set([0, 0, 5, 5]).requireBox().holds(Float64Array.of(4, 4), 0)).toBe(true);
  });
});

describe("a range of one's own", () => {
  const below = {
    holds: (point) => point[1] <= point[0],
    meets: (min, max) => min[1] <= max[0],
    covers: (min, max) => max[1] <= min[0],
  };

  test("is asked about coordinates, within its bounds", () => {
    const places = list(100, (i) => [i % 10, Math.floor(i / 10)]);
    check({ ...below, bounds: [0, 0, 5, 5] }, places, ([x, y]) => y <= x && x <= 5, greatCircle());
    expect(
      bruteForce(
        asPoints([
          [0, 1],
          [0, 2],
          [5, 0],
          [9, 0],
        ]),
        below,
      ),
    ).toEqual({ a: 2, b: 3, distance: 4 });
  });

  test("needs all three tests", () => {
    expect(() => held({ holds: below.holds }, [[0, 0]])).toThrow(/needs the function meets/);
  });
});
