import { expect, test } from "vitest";
import { arcsine, cosDegrees, DEGREE, putCosineAndSine, sinDegrees } from "../src/trig.js";

const SHARES = Array.from({ length: 2000 }, (_, i) => ((i + 1) / 2000) ** 3);

test("agrees with Math to the last digits, at every scale", () => {
  const errors = SHARES.flatMap((share) => [
    sinDegrees(90 * share) / Math.sin(90 * share * DEGREE) - 1,
    sinDegrees(-360 * share) - Math.sin(-360 * share * DEGREE),
    cosDegrees(360 * share) - Math.cos(360 * share * DEGREE),
    arcsine(share) / Math.asin(share) - 1,
  ]);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-15);
});

test("is exact at right angles, and symmetric", () => {
  expect([-180, -90, 0, 90, 180].map(sinDegrees)).toEqual([0, -1, 0, 1, 0]);
  expect([-180, -90, 0, 90, 180].map(cosDegrees)).toEqual([-1, 0, 1, 0, -1]);
  for (const degrees of [30, 45, 135]) expect(sinDegrees(-degrees)).toBe(-sinDegrees(degrees));
});

test.each([1 / 64, 0.5])("the arcsine does not fall where its formula changes, at %d", (sine) => {
  const values = Array.from({ length: 41 }, (_, i) => arcsine(sine * (1 + (i - 20) * 2 ** -53)));
  expect(values).toEqual(values.toSorted((p, q) => p - q));
});

test("a cosine and a sine together have the bits that each has alone", () => {
  const both = new Float64Array(2);
  const differing = Array.from({ length: 14_401 }, (_, i) => (i - 7200) / 40).filter((degrees) => {
    putCosineAndSine(degrees, both, 0);
    return !Object.is(both[0], cosDegrees(degrees)) || !Object.is(both[1], sinDegrees(degrees));
  });
  expect(differing).toEqual([]);
});
