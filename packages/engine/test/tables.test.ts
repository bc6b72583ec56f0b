import { createWorkload, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import {
  ball,
  createIndex,
  customNorm,
  greatCircle,
  LimitError,
  lp,
  OptionError,
  periodic,
  UnsupportedError,
  weighted,
  withinGaps,
} from "../src/index.js";

const rows = ({ a, b, distance }) => Array.from(a, (_, i) => `${a[i]} ${b[i]} ${distance[i]}`);
const line = { coords: [0, 1, 3, 6, 10], colors: ["x", "x", "y", "z", "y"], dims: 1 };

describe("nearest", () => {
  const index = createIndex(line);

  test("lists only the colors of `from`, and with `to` pairs a color with itself but no point with itself", () => {
    expect(rows(index.nearest(undefined, { from: ["y"] }))).toEqual(["2 1 2", "4 3 4"]);
    expect(rows(index.nearest(undefined, { from: ["y"], to: ["y", "z"], k: 3 }))).toEqual([
      ...["2 3 3", "2 4 7", "2 -1 Infinity"],
      ...["4 3 4", "4 2 7", "4 -1 Infinity"],
    ]);
    expect(rows(index.nearest([0, 3], { from: ["x"], to: ["z"] }))).toEqual(["0 3 6", "1 3 5"]);
    expect(rows(index.nearest([0, 3], { from: ["x"], to: ["z"], inside: true }))).toEqual([
      "0 -1 Infinity",
      "1 -1 Infinity",
    ]);
    expect(rows(index.nearest(undefined, { from: [] }))).toEqual([]);
  });

  test("takes `between` as nearestForeign does, but keeps the points that have no neighbor", () => {
    expect(rows(index.nearest(undefined, { between: [["y", "z"], ["y"]] }))).toEqual([
      "2 -1 Infinity",
      "3 2 3",
      "4 -1 Infinity",
    ]);
  });

  test.each([
    [{ k: 0 }, OptionError, /`k` must be .* 0/],
    [{ k: 2 ** 30 }, LimitError, /lower `k`/],
    [{ to: "x" }, OptionError, /`to` must be a list/],
    [{ from: [null] }, OptionError, /entry 0 of `from`/],
    [{ inside: 1 }, OptionError, /`inside` must be true or false/],
    [{ to: ["x"], between: [["x"], ["y"]] }, OptionError, /cannot go with/],
    [{ insde: true }, OptionError, /did you mean `inside`/],
  ])("refuses %j", (options, kind, message) => {
    expect(() => index.nearest(undefined, options as never)).toThrow(kind);
    expect(() => index.nearest(undefined, options as never)).toThrow(message);
  });
});

describe("countWithin", () => {
  const index = createIndex(line);

  test("counts the other points of each color at each radius, as the radii were given", () => {
    const { a, colors, counts } = index.countWithin([0, 3], { radii: [3, 1, 3] });
    expect([[...a], colors]).toEqual([
      [0, 1, 2],
      ["x", "y", "z"],
    ]);
    expect(counts.join("")).toBe("110100110" + "110100110" + "201000201");
  });

  test("has a column for each distinct color of `to`, even one that no point has", () => {
    const { colors, counts } = index.countWithin(undefined, { radii: [4], from: ["z"], to: ["y", "w", "y"] });
    expect([colors, [...counts]]).toEqual([
      ["y", "w"],
      [2, 0],
    ]);
  });

  test("counts a heap without pairing its points", () => {
    const size = 200_000;
    const heap = { coords: new Float64Array(2 * size), colors: new Uint8Array(size).fill(1, 0, 5) };
    const { counts } = createIndex(heap, { lazy: true }).countWithin(undefined, { radii: [1] });
    expect([...counts.subarray(0, 2), ...counts.subarray(-2)]).toEqual([4, size - 5, 5, size - 6]);
  });

  test.each([
    [undefined, /needs `radii`/],
    [{ radii: [] }, /needs `radii`/],
    [{ radii: 5 }, /`radii` must be a list/],
    ...[0, -1, NaN, Infinity, "5"].map((radius) => [
      { radii: [1, radius] },
      /entry 1 of `radii` must be .* above 0/,
    ]),
    [{ radii: [1], maxDistance: 1 }, /no option "maxDistance"/],
    [{ radii: [1], to: new Uint8Array(4) }, /mask of 4 entries, but there are 5 points/],
  ])("refuses %j", (options, message) => {
    expect(() => index.countWithin(undefined, options as never)).toThrow(OptionError);
    expect(() => index.countWithin(undefined, options as never)).toThrow(message as RegExp);
  });
});

test.each(["allPairs", "closestPairsByColor", "nearestForeign", "nearestByColor"])(
  "%s refuses `k`",
  (name) => {
    expect(() => createIndex(line)[name](undefined, { k: 2 })).toThrow(`${name} has no option "k"`);
  },
);

test("with one color for each point, a table by color is too large, unless a distance limits it", () => {
  const index = createIndex(createWorkload("distinct", 33_000), { lazy: true });
  expect(() => index.countWithin(undefined, { radii: [0.1] })).toThrow(/fewer colors in `to`/);
  expect(() => index.nearestByColor()).toThrow(/give `maxDistance`/);
  expect(() => index.nearestByColor(undefined, { maxDistance: 2 })).toThrow(/lower `maxDistance`/);
  const near = { maxDistance: 0.001 };
  expect(index.nearestByColor([0, 0, 0.2, 0.2], { ...near, inside: true }).a.length).toBe(
    2 * index.allPairs([0, 0, 0.2, 0.2], near).a.length,
  );
});

test("neighbors at one place are told apart by their times", () => {
  // The ten targets' times span less than the gap, so their own tree never cuts that axis.
  const coords = Array.from({ length: 200 }, (_, i) => (i < 10 ? [0, 0, i] : [1, 0, 105])).flat();
  const colors = Array.from({ length: 200 }, (_, i) => +(i >= 10));
  const metric = withinGaps(weighted(lp(2), [1, 1, 0]), [Infinity, Infinity, 100]);
  const index = createIndex({ coords, colors, dims: 3 }, { metric, lazy: true });
  expect(new Set(index.nearest(undefined, { from: [1], to: [0] }).b)).toEqual(new Set([5]));
});

test("under a narrow gap no tree is built, in whatever order the points come", () => {
  const sorted = createWorkload("animals", 1500);
  const order = Array.from(sorted.colors, (_, i) => (i * 577) % 1500);
  const coords = order.flatMap((i) => [...sorted.coords.subarray(3 * i, 3 * i + 3)]);
  const metric = withinGaps(sorted.metric.metric, [Infinity, Infinity, 20]);
  const only = (i) => i % 5 > 0;
  for (const points of [sorted, { coords, colors: order.map((i) => sorted.colors[i]), dims: 3 }]) {
    const [index, brute] = [{ lazy: true }, { structure: "brute-force" as const }].map((options) =>
      createIndex(points, { metric, ...options }),
    );
    const answers = (each) => [
      rows(each.nearest(undefined, { k: 2, only })),
      rows(each.nearestByColor()),
      rows(each.allPairs(undefined, { between: [only, (i) => i % 3 > 0] })).sort(),
      each.closestPairsByColor(undefined, { sameColor: true }),
      each.countWithin(undefined, { radii: [0.05, 1], to: only }).counts.join(),
    ];
    expect(answers(index)).toEqual(answers(brute));
    expect(index.byteLength).toBe(brute.byteLength);
  }
});

test.each([1, 2, 3])("a band whose points come in bursts matches brute force (%i)", (seed) => {
  const size = 6000;
  const { coords, colors } = createWorkload("uniform", size, { dims: 3, seed });
  const random = seededRandom(seed);
  // Most times have one point, and one has more than the scan lists at once. Places lie on a grid, so pairs tie.
  const timeOf = (i) => (i >= 2000 && i < 2300 ? 2000 : i + (i % 7 === 0 ? 1 : 0));
  const points = {
    coords: Array.from(coords, (x, at) => (at % 3 < 2 ? Math.round(20 * x) : timeOf((at - 2) / 3))),
    colors: Array.from(colors, (color) => color + 2 * +(random() < 0.1)),
    dims: 3,
  };
  const metric = withinGaps(weighted(lp(2), [1, 1, 0]), [Infinity, Infinity, 0]);
  const [index, brute] = [{ lazy: true }, { structure: "brute-force" as const }].map((options) =>
    createIndex(points, { metric, ...options }),
  );
  const answers = (each) => [
    each.closestPair(),
    each.closestPairs(undefined, { k: 40, minDistance: 1.5 }),
    each.closestPairsByColor(),
    each.closestPairsByColor(undefined, { minDistance: 2, sameColor: true }),
    rows(each.allPairs(undefined, { maxDistance: 3 })).sort(),
    rows(each.nearest()),
  ];
  expect(answers(index)).toEqual(answers(brute));
  expect(index.byteLength).toBe(brute.byteLength);
});

// The contract suite's sets are too small to reach the list of pairs, the counts of whole nodes, or a rare color's own tree.
describe.each([
  ["types", lp(2)],
  ["clusters", lp(1)],
  ["lattice", withinGaps(lp(2), [0.3, Infinity])],
  ["rare", periodic(lp(2), [1, 1])],
  ["halves", greatCircle()],
] as const)("on more %s points", (name, metric) => {
  const points = createWorkload(name, 1600);
  const brute = createIndex(points, { metric, structure: "brute-force" });
  const unit = metric.kind === "great-circle" ? 111_000 : 1;
  const between = [
    [0, 1, 2],
    [1, 2, 3, 4],
  ] as const;

  const masks = [(i) => i % 3 > 0, (i) => i % 5 > 2] as const;

  test("counts and the nearest of each color match brute force", () => {
    const index = createIndex(points, { metric, lazy: true });
    const radii = [0.5 * unit, 0.02 * unit];
    for (const options of [{}, { from: masks[0], to: masks[1], sameColor: false, minDistance: 0.1 * unit }]) {
      const answers = (each) => [
        each.countWithin(undefined, { ...options, radii }).counts.join(),
        rows(each.nearestByColor(undefined, options)).join(),
        rows(each.nearestByColor([0, 0, 0.5, 1], { ...options, maxDistance: 0.12 * unit })).join(),
      ];
      expect(answers(index)).toEqual(answers(brute));
    }
  });

  test("closestPairsByColor matches brute force", () => {
    const index = createIndex(points, { metric, lazy: true });
    for (const options of [
      {},
      { between, ordered: true, minDistance: 0.01 * unit },
      { maxDistance: 0.6 * unit },
      { between, maxDistance: 2 * unit },
      { between: masks, ordered: true },
      { between: masks, sameColor: true },
      { between: masks, sameColor: true, maxDistance: 0.6 * unit },
    ]) {
      expect(index.closestPairsByColor(undefined, options)).toEqual(
        brute.closestPairsByColor(undefined, options),
      );
    }
  });

  test("nearest matches brute force, also with no room for the tree", () => {
    const indexes = [{ lazy: true }, { maxBytes: brute.byteLength }].map((options) =>
      createIndex(points, { metric, ...options }),
    );
    for (const range of [undefined, [0.4, 0.4, 0.5, 0.5], ball([0.5, 0.5], 0.3 * unit)]) {
      for (const options of [{ to: [1] }, { from: [0, 3], to: [0], k: 2 }, { from: [1], inside: true }]) {
        const wanted = rows(brute.nearest(range, options)).join();
        for (const index of indexes) expect(rows(index.nearest(range, options)).join()).toBe(wanted);
      }
    }
  });
});

test.each([
  ["in the plane, with ties", lp(2), (x) => Math.round(x * 4)],
  ["far from the origin", weighted(lp(2), [1, 1e-3]), (x) => 1e12 + x],
  ["on the globe", greatCircle(), (x) => x - 40],
  ["within millimeters on the globe", greatCircle(), (x) => 45 + x * 1e-10],
])("closestPairsByColor matches brute force on colors that keep apart %s", (_, metric, move) => {
  const { coords, colors } = createWorkload("distinct", 1200);
  const blobOf = (i) => Math.floor(i / 100);
  const points = {
    coords: coords.map((x, i) => move(6 * x + 7 * ((blobOf(i >> 1) * (i % 2 ? 5 : 1)) % 12))),
    colors: colors.map((_, i) => blobOf(i)),
  };
  const [index, brute] = (["auto", "brute-force"] as const).map((structure) =>
    createIndex(points, { metric, structure, lazy: true }),
  );
  const wanted = brute.closestPairsByColor();
  expect(index.closestPairsByColor()).toEqual(wanted);
  const options = {
    minDistance: wanted[30].distance,
    between: [(i) => i % 2 > 0, (i) => i % 3 > 0] as const,
  };
  expect(index.closestPairsByColor(undefined, options)).toEqual(
    brute.closestPairsByColor(undefined, options),
  );
});

test("closestPairsByColor counts the pairs of a heap without listing them", () => {
  const size = 90_000;
  const colors = Array.from({ length: size }, (_, i) => Math.floor((3 * i) / size));
  const index = createIndex({ coords: new Float64Array(2 * size), colors }, { lazy: true });
  const wanted = [
    { colors: [0, 1], a: 0, b: 30_000, distance: 0 },
    { colors: [0, 2], a: 0, b: 60_000, distance: 0 },
    { colors: [1, 2], a: 30_000, b: 60_000, distance: 0 },
  ];
  expect(index.closestPairsByColor()).toEqual(wanted);
  expect(index.closestPairsByColor(undefined, { maxDistance: 0 })).toEqual(
    wanted.map((pair) => ({ ...pair, count: 9e8 })),
  );
  expect(() => index.allPairs(undefined, { maxDistance: 0 })).toThrow(
    /too many to list; lower `maxDistance`/,
  );
});

test("with one color for each point, closestPairsByColor needs a limit", () => {
  const index = createIndex(createWorkload("distinct", 5000), { lazy: true });
  expect(() => index.closestPairsByColor()).toThrow(LimitError);
  const near = { maxDistance: 0.005 };
  expect(index.closestPairsByColor(undefined, near)).toMatchObject(index.closestPairs(undefined, near));
});

test("brute force measures every pair, and the paper's structures refuse tables", () => {
  let calls = 0;
  const metric = customNorm(([x, y]) => {
    calls++;
    return x + y;
  });
  const points = createWorkload("distinct", 200);
  const brute = createIndex(points, { metric, structure: "brute-force" });
  for (const name of ["allPairs", "nearest", "nearestForeign", "closestPairsByColor"] as const) {
    calls = 0;
    brute[name](undefined, { maxDistance: 0.01 });
    expect(calls).toBeGreaterThanOrEqual((200 * 199) / 2);
    expect(() => createIndex(points, { structure: "strip" })[name]()).toThrow(UnsupportedError);
  }
});

test.each([
  ["one sort", 300],
  ["pages, since they are too many for one sort", 4400],
])("pairsWithin goes on past its first page by %s", (_, size) => {
  const points = {
    coords: new Float64Array(2 * size),
    colors: Array.from({ length: size }, (_, i) => i % 2),
  };
  let [a, b, count] = [0, 1, 0];
  for (const pair of createIndex(points, { lazy: true }).pairsWithin(undefined, { maxDistance: 1 })) {
    if (pair.a !== a || pair.b !== b || ++count === 30_000) break;
    [a, b] = b + 2 < size ? [a, b + 2] : [a + 1, a + 2];
  }
  expect(count).toBe(Math.min(30_000, (size / 2) ** 2));
});
