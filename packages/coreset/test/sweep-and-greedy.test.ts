import { lp, type Pair } from "@crcp/geometry";
import { checkAnswer, createWorkload, queryBoxes, type Workload } from "@crcp/testing";
import { expect, test } from "vitest";
import { greedyCoreset, slabSpace, sweepCoreset, type TwoSidedCoreset } from "../src/index.js";

const column = ({ coords }: Workload, axis: number): Float64Array => coords.filter((_, i) => i % 2 === axis);
const names = (pairs: Pair[]): string[] => pairs.map(({ a, b }) => `${a} ${b}`).sort();

function sweep(points: Workload, shape: "strips" | "quadrants", epsilon: number): TwoSidedCoreset {
  const u = column(points, 0);
  const v = shape === "strips" ? u.map((x) => -x) : column(points, 1);
  return sweepCoreset(points, { u, v }, { metric: points.metric, epsilon });
}

test.each(["uniform", "clusters", "halves", "hard-strips", "ramp"] as const)(
  "for strips with distinct x, the sweep keeps exactly the greedy's pairs on %s",
  (name) => {
    for (const [seed, p] of [2, 1, Infinity, 0.5].entries()) {
      const points = { ...createWorkload(name, 90, { seed }), metric: lp(p) };
      for (const epsilon of [0, 0.03, 1]) {
        const greedy = greedyCoreset(points, slabSpace(), { metric: points.metric, epsilon });
        expect(names(sweep(points, "strips", epsilon).pairs())).toEqual(names(greedy));
      }
    }
  },
);

test.each(["halves", "lattice", "hard-strips", "hard-quadrants"] as const)(
  "the sweep gives an ε-coreset for strips and quadrants on %s",
  (name) => {
    const points = createWorkload(name, 300);
    const [strips, quadrants] = [sweep(points, "strips", 0.2), sweep(points, "quadrants", 0.2)];
    for (const { min, max } of queryBoxes(points, "span", 60)) {
      const strip = { min: [min[0], -Infinity], max: [max[0], Infinity] };
      checkAnswer(points, strip, strips.lightestPair(min[0], -max[0]), { epsilon: 0.2 });
      const quadrant = { min, max: [Infinity, Infinity] };
      checkAnswer(points, quadrant, quadrants.lightestPair(min[0], min[1]), { epsilon: 0.2 });
    }
  },
);

test.each(["strips", "quadrants"] as const)("the sweep stays linear on the hard instance for %s", (shape) => {
  expect(sweep(createWorkload(`hard-${shape}`, 400), shape, 0).size).toBe(400 ** 2 / 4);
  for (const size of [500, 8000]) {
    for (const epsilon of [1, 0.1, 0.01]) {
      expect(sweep(createWorkload(`hard-${shape}`, size), shape, epsilon).size).toBeLessThan(size / epsilon);
    }
  }
});
