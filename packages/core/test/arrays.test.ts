import { expect, test } from "vitest";
import { medianOf } from "../src/internal.js";

const scrambled = (i) => Math.imul(i + 1, 2654435761) >>> 0;
const ORDERS = {
  scrambled,
  rising: (i) => i,
  falling: (i) => -i,
  equal: () => 7,
  "three values": (i) => scrambled(i) % 3,
  "organ pipes": (i, size) => Math.abs(i - size / 2),
  "a low middle": (i, size) => (Math.abs(i - size / 2) < size / 5 ? -scrambled(i) : scrambled(i)),
};

test.each(Object.keys(ORDERS))("the median parts the values: %s", (name) => {
  for (const size of [1, 2, 3, 10, 599, 600, 601, 5000, 40_001]) {
    const values = Float64Array.from({ length: size + 2 }, (_, i) => ORDERS[name](i, size));
    const [sorted, rest] = [values.slice(0, size).sort(), values.slice(size)];
    const median = medianOf(values, size);
    expect(median).toBe(sorted[size >> 1]);
    expect(values.subarray(0, size).every((x, i) => (i < size >> 1 ? x <= median : x >= median))).toBe(true);
    expect(values.slice(0, size).sort().join()).toBe(sorted.join());
    expect(values.slice(size)).toEqual(rest);
  }
});
