import fc from "fast-check";
import { expect, test } from "vitest";
import { LONGEST, writeNumber } from "../src/write/numbers.js";

test("a number is spelled exactly as String spells it", () => {
  const sample = <T>(values: fc.Arbitrary<T>): T[] => fc.sample(values, { seed: 1, numRuns: 2000 });
  const wholes = sample(fc.integer());
  const powers = Array.from({ length: 30 }, (_, i) => Number(`1e${i - 8}`));
  const values = [
    ...sample(fc.double({ noNaN: true })),
    ...wholes.flatMap((whole, i) => [
      whole,
      whole / 10 ** (i % 16),
      Math.sqrt(i) * 10 ** ((i % 22) - 7),
      whole / 2 ** (i % 40),
    ]),
    ...powers.flatMap((power) => [power, power * (1 - 2 ** -53), power * (1 + 2 ** -52)]),
    ...[0.1 + 0.2, 0.5, 2 ** 31, 2 ** 53, -0, 999_999_999_999_999.9],
  ];
  const bytes = Buffer.alloc(1 + LONGEST);
  expect(values.map((value) => bytes.toString("latin1", 1, writeNumber(value, bytes, 1)))).toEqual(
    values.map(String),
  );
});
