import { describe, expect, test } from "vitest";
import {
  combine,
  customNorm,
  distance,
  greatCircle,
  lp,
  type Metric,
  OptionError,
  weighted,
  withinGaps,
} from "../src/index.js";
import { decodeMetric, encodeMetric, hasCustomNorm } from "../src/internal.js";

const sum = customNorm(([x, y]) => x + 2 * y);
const mixed = combine([
  [2, lp(1)],
  [0.5, weighted(lp(Infinity), [4, 1])],
]);

describe("distances", () => {
  test.each<[string, Metric, number]>([
    ["L1", lp(1), 7],
    ["L2", lp(), 5],
    ["L3", lp(3), Math.cbrt(91)],
    ["L∞", lp(Infinity), 4],
    ["L½", lp(0.5), 7 + 4 * Math.sqrt(3)],
    ["weights", weighted(lp(2), [4, 1.25]), 13],
    ["weights of weights", weighted(weighted(lp(1), [2, 3]), [5, 7]), 114],
    ["a weight of 0", weighted(lp(2), [0, 1]), 4],
    ["a combination", mixed, 20],
    ["a custom norm", sum, 11],
    ["a gap met exactly", withinGaps(lp(2), [3, Infinity]), 5],
    ["a broken gap", withinGaps(lp(2), [Infinity, 3.9]), Infinity],
    ["the tighter of two gaps", withinGaps(withinGaps(lp(2), [2, 9]), [9, 9]), Infinity],
  ])("a step of (3, −4) has the right length under %s", (_, metric, length) => {
    expect(distance([1, 2], [4, -2], metric)).toBeCloseTo(length, 12);
  });

  test.each([0.5, 1, 2, 3, 400, Infinity])(
    "L_%f neither overflows nor underflows in the stated range",
    (p) => {
      const unit = distance([0, 0], [1, 1], lp(p));
      expect(distance([-1e100, -1e100], [1e100, 1e100], lp(p)) / 2e100).toBeCloseTo(unit, 12);
      expect(distance([0, 0], [1e-100, 1e-100], lp(p)) / 1e-100).toBeCloseTo(unit, 12);
      expect(distance([1e-100], [1e-100 * (1 + 2 ** -52)], weighted(lp(p), [1e-30]))).toBeGreaterThan(0);
    },
  );

  test.each([
    ["along the equator", [0, 0], [1, 0], 1],
    ["over the antimeridian", [179.5, 0], [-179.5, 0], 1],
    ["from −180 to 180", [-180, 33], [180, 33], 0],
    ["over a pole", [0, 89], [180, 89], 2],
    ["between two names of a pole", [10, -90], [-70, -90], 0],
    ["to the antipode", [30, 40], [-150, -40], 180],
    ["nearly to the antipode", [0, 0], [180 - 2 ** -27, 0], 180 - 2 ** -27],
    ["for a millimeter", [11, 48], [11, 48 + 2 ** -27], 2 ** -27],
  ])("great circles are right to ten nanometers %s", (_, p, q, degrees) => {
    const meters = (6_371_008.8 * degrees * Math.PI) / 180;
    expect(Math.abs(distance(p, q, greatCircle()) - meters)).toBeLessThan(1e-8);
  });

  test("on the globe a gap in longitude is taken the short way, and further axes only filter", () => {
    const metric = withinGaps(greatCircle(), [2, Infinity, 10]);
    expect(distance([179, 0, 0], [-179, 0, 10], metric)).toBe(distance([179, 0], [-179, 0], greatCircle()));
    expect(distance([179, 0, 0], [-178, 0, 0], metric)).toBe(Infinity);
    expect(distance([179, 0, 0], [179, 0, 11], metric)).toBe(Infinity);
  });

  test("a metric keeps its own copy of the weights", () => {
    const weights = [1, 1];
    const metric = weighted(lp(1), weights);
    weights[0] = 9;
    expect(distance([0, 0], [1, 1], metric)).toBe(2);
  });
});

test.each<[RegExp, () => Metric]>([
  [/p must be above 0, but is 0/, () => lp(0)],
  [/but is NaN/, () => lp(NaN)],
  [/but is "2"/, () => lp("2" as never)],
  [/would overflow/, () => lp(1e-3)],
  [/weights\[1\].* -1/, () => weighted(lp(2), [1, -1])],
  [/weights\[0\] must be finite/, () => weighted(lp(2), [Infinity, 1])],
  [/weights has 3 entries/, () => weighted(lp(2), [1, 1, 1])],
  [/axis 1 comes to 1e\+40/, () => weighted(lp(2), [1, 1e40])],
  [/must be a norm/, () => weighted(greatCircle(), [1, 1])],
  [/one or more/, () => combine([])],
  [/coefficient of terms\[0\]/, () => combine([[-1, lp(2)]])],
  [/gaps\[0\]/, () => withinGaps(lp(2), [NaN, 1])],
  [/gaps has 1 entries/, () => withinGaps(lp(2), [1])],
  [/takes a function/, () => customNorm(2 as never)],
  [/gave NaN/, () => customNorm(() => NaN)],
  [/‖2v‖ = 2‖v‖/, () => customNorm(([x, y]) => x * x + y * y)],
  [/monotonicity/, () => customNorm(([x, y]) => Math.abs(x - y))],
  [/triangle inequality/, () => customNorm(([x, y]) => (x ** 0.5 + y ** 0.5) ** 2)],
  [/such as lp\(2\)/, () => "l2" as never],
])("a bad metric is refused with %s", (message, metric) => {
  const measure = (): number => distance([0, 0], [1, 1], metric());
  expect(measure).toThrow(OptionError);
  expect(measure).toThrow(message);
});

describe("metrics as text", () => {
  test.each([mixed, withinGaps(greatCircle(), [Infinity, 2])])(
    "a $kind metric comes back the same",
    (metric) => {
      expect(decodeMetric(encodeMetric(metric))).toEqual(metric);
      expect(hasCustomNorm(metric)).toBe(false);
    },
  );

  test("a custom norm is found at any depth, and must be passed in again", () => {
    const metric = withinGaps(combine([[1, weighted(sum, [1, 2])]]), [1, 1]);
    expect(hasCustomNorm(metric)).toBe(true);
    expect(() => decodeMetric(encodeMetric(metric))).toThrow(/pass the metric in again/);
  });

  test.each(['{"kind":"lp","p":-1}', '{"kind":"taxi"}', "null"])("%s is refused", (text) => {
    expect(() => decodeMetric(text)).toThrow(OptionError);
  });
});
