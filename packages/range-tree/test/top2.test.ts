import { createWorkload, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { Top2Index } from "../src/index.js";

describe.each([2, 3])("top2 in %iD", (dims) => {
  test.each([
    ["uniform", 0],
    ["uniform", 1],
    ["uniform", 1024],
    ["rare", 3000],
    ["halves", 2049],
    ["lattice", 2000],
    ["clusters", 1500],
  ] as const)("matches a scan on %s, %i points", (name, size) => {
    const points = createWorkload(name, size, { dims });
    const { coords, colors } = points;
    const index = new Top2Index(points);
    const height = (i) => coords[i * dims + dims - 1];
    for (const box of (["large", "medium", "orthant", "window"] as const).flatMap((shape) =>
      queryBoxes(points, shape, 25),
    )) {
      const inside = [...colors.keys()]
        .filter((i) =>
          box.min.every(
            (low, axis) => low <= coords[i * dims + axis] && coords[i * dims + axis] <= box.max[axis],
          ),
        )
        .sort((a, b) => height(a) - height(b) || a - b);
      for (const side of ["min", "max"] as const) {
        const order = side === "min" ? inside : inside.toReversed();
        const expected = [order[0], order.find((i) => colors[i] !== colors[order[0]])];
        expect(index.top2(box, side)).toEqual(expected.filter((i) => i !== undefined));
      }
    }
  });
});
