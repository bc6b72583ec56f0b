import { LimitError } from "@crcp/geometry";
import { expect, test } from "vitest";
import { Clusters } from "../src/wspd/clusters.js";

test("refuses more points than 32-bit offsets can address", () => {
  expect(Clusters.byteLength(14_316_557)).toBeLessThanOrEqual(4 * 2 ** 31);
  expect(() => Clusters.byteLength(14_316_558)).toThrow(LimitError);
});
