import { ball, createIndex, distance, greatCircle, loadIndex, pointsIn } from "@crcp/engine";
import { closestPairBatchAsync, nearestAsync } from "@crcp/engine/threads";
import { contractSuite, seededRandom } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { wgs84 } from "../src/index.js";

const metric = wgs84();

// The meters are those of pyproj's Geod(ellps="WGS84").inv.
test.each([
  ["a degree north from the equator", [0, 0], [0, 1], 110574.38855779878],
  ["a degree along the equator", [0, 0], [1, 0], 111319.49079327357],
  ["Paris to Sydney", [2.3522, 48.8566], [151.2093, -33.8688], 16957527.235540632],
  ["across a street", [13.4, 52.52], [13.4002, 52.5201], 17.553642067077046],
  ["across a county", [-1.2, 51.7], [-0.7, 52.1], 56260.036600668565],
  ["a little farther", [-1.2, 51.7], [-0.6, 52.2], 69258.68231976042],
  ["over the antimeridian", [179.9, -16.8], [-179.8, -17.1], 46079.812135971864],
  ["past a pole", [10, 89.9], [-160, 89.8], 33394.8755014266],
  ["from a pole", [77, -90], [-20, 31], 13432940.052819185],
  ["pole to pole", [0, 90], [45, -90], 20003931.458625447],
  ["antipodes", [30, 40], [-150, -40], 20003931.458625447],
  ["antipodes on the equator", [0, 0], [180, 0], 20003931.458625447],
  ["the longest way along the equator", [0, 0], [179.39, 0], 19969603.453405343],
  ["too far to follow the equator", [0, 0], [179.7, 0], 19995624.889961265],
  ["opposite latitudes near the antipode", [0, -10.6], [179.6, 10.6], 19989165.416035745],
  ["near the antipode", [0, 0.3], [179.8, -0.25], 19994997.99048615],
  ["a hair off the equator", [0, 1e-14], [179.5, 1e-15], 19980861.908890963],
])("%s", (_, p, q, meters) => {
  expect(Math.abs(distance(p, q, metric) - meters)).toBeLessThan(1e-7);
  expect(distance(q, p, metric)).toBe(distance(p, q, metric));
});

test("a pole and the antimeridian are each one place", () => {
  expect(distance([10, 90], [-120, 90], metric)).toBe(0);
  expect(distance([180, 33], [-180, 33], metric)).toBe(0);
});

test("the closest pair, the nearest point and a ball differ from the sphere's where they should", () => {
  // A degree of latitude is shorter here than one of longitude. On the sphere the two are equal.
  const points = { coords: [0, 0, 0.998, 0, 0, 1], colors: ["red", "blue", "blue"] };
  const [sphere, ellipsoid] = [greatCircle(), metric].map((metric) => createIndex(points, { metric }));
  expect([sphere.closestPair()?.b, ellipsoid.closestPair()?.b]).toEqual([1, 2]);
  expect(ellipsoid.nearestTo([0, 0], { to: ["blue"] })[0].position).toBe(2);
  expect([...ellipsoid.pointsIn(ball([0, 0], 110_575))].sort()).toEqual([0, 2]);
});

test("a distance limit that a pair just meets never rules it out", () => {
  const random = seededRandom(5);
  for (let i = 0; i < 3000; i++) {
    const [width, latitude] = [180 ** random(), 180 * random() - 90];
    const other = [width * random(), Math.max(-90, Math.min(90, latitude + width * (2 * random() - 1)))];
    const points = { coords: other, colors: [0] };
    expect(
      pointsIn(points, ball([0, latitude], distance([0, latitude], other, metric)), metric),
    ).toHaveLength(1);
  }
});

function towns(size, spread) {
  const random = seededRandom(7);
  const coords = Array.from({ length: 2 * size }, (_, i) => [2, 49, 100, -5][i % 4] + spread * random());
  return { coords, colors: Array.from({ length: size }, (_, i) => i % 2) };
}

test.each([0, 0.01])("two far towns %d degrees wide take few steps", (spread) => {
  const index = createIndex(towns(8000, spread), { metric, lazy: true });
  index.closestPair();
  expect(index.lastQuery?.steps).toBeLessThan(10 * index.size);
});

test("it is saved with an index, and sent to threads", async () => {
  const index = createIndex(towns(400, 20), { metric });
  const loaded = loadIndex(index.toBuffer());
  const boxes = [-180, -90, 180, 90, 5, -90, 110, 60];
  expect(loaded.metric).toEqual(metric);
  expect(await closestPairBatchAsync(loaded, boxes, { threads: 2 })).toEqual(index.closestPairBatch(boxes));
  expect(await nearestAsync(loaded, undefined, { threads: 2 })).toEqual(index.nearest());
});

const geodesicsOnly = (title, check) => title.includes("geodesics") && test(title, check);

describe("auto", () => {
  contractSuite(geodesicsOnly, {
    create: (points, options) => createIndex(points, options),
    serves: { wgs84: true },
    ties: true,
    ranges: true,
    questions: true,
    size: 700,
    boxes: 30,
  });
});

describe.each([
  ["strip", "slab"],
  ["quadrant", "two-box"],
] as const)("%s", (structure, shape) => {
  contractSuite(geodesicsOnly, {
    create: (points, options) => createIndex(points, { ...options, structure }),
    serves: { wgs84: true },
    shape,
    size: 250,
    boxes: 20,
  });
});
