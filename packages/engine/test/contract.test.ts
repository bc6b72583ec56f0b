import { contractSuite } from "@crcp/testing";
import { describe, test } from "vitest";
import { createIndex, loadIndex } from "../src/index.js";

describe("auto", () => {
  contractSuite(test, { create: (points, options) => createIndex(points, options), dims: [2, 3], size: 900 });
});

describe("auto, lazy and so from scratch at first", () => {
  contractSuite(test, {
    create: (points, options) => createIndex(points, { ...options, lazy: true }),
    dims: [2, 4],
    size: 900,
    boxes: 20,
    seed: 2,
  });
});

describe("auto with rectangles prepared, saved and loaded", () => {
  contractSuite(test, {
    create(points, options) {
      const index = createIndex(points, options);
      index.prepare({ min: [0, 0], max: [1, 1] });
      return loadIndex(index.toBuffer(), { metric: options.metric });
    },
    seed: 3,
  });
});
