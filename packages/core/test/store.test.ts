import { LimitError } from "@crcp/geometry";
import { expect, test } from "vitest";
import { Store } from "../src/internal.js";

test("a store builds a part once, counts it, and keeps nothing of one that does not fit", () => {
  const store = new Store(10, 100);
  const recipe = (name: string) => ({ name, build: () => ({ values: new Float64Array(10) }) });
  expect(store.get(recipe("first"))).toBe(store.get(recipe("first")));
  expect(() => store.get(recipe("second"))).toThrow(/with second .* 170 bytes, but `maxBytes` is 100/);
  expect([store.byteLength, store.has(recipe("second"))]).toEqual([90, false]);
});

test("a build stops once it passes its budget or an outer one, and later builds are free again", () => {
  const store = new Store(0, 100);
  store.spend(1000);
  store.withBudget(10, () => store.spend(10));
  expect(() => store.withBudget(10, () => store.spend(11))).toThrow(LimitError);
  expect(() => store.withBudget(10, () => store.withBudget(99, () => store.spend(11)))).toThrow(LimitError);
  store.spend(1000);
  expect(store.steps).toBe(2032);
});
