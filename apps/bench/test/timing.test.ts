import { type Box, BruteForceIndex, type Pair } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { ContractError, checkAnswer, createWorkload, queryBoxes } from "@crcp/testing";
import { describe, expect, test } from "vitest";
import { quantile } from "../src/clock.js";
import { Peers } from "../src/peers/peers.js";
import { hasScipy, runScipy } from "../src/peers/scipy.js";
import { Referee } from "../src/referee.js";
import { compare, timePeers } from "../src/time-peers.js";
import { type Course, type Run, run, timeIndex } from "../src/time-queries.js";

const points = createWorkload("uniform", 300);
const index = new BruteForceIndex(points);
const course: Course = {
  boxes: queryBoxes(points, "large", 40),
  warmUp: queryBoxes(points, "large", 3, 2),
  referee: new Referee(points, points.metric),
};
/** So long that the boxes run out first. */
const AMPLE = 100;
const ample = { warming: 0.001, budget: AMPLE, limit: AMPLE };

describe("a run", () => {
  test("times every box of a right index", () => {
    expect(timeIndex(index, course, 0, ample)?.query.boxes).toBe(40);
  });

  test("stops at one wrong answer of an index", () => {
    const closestPair = (box?: Box): Pair | undefined =>
      box === course.boxes[37] ? undefined : index.closestPair(box);
    expect(() => timeIndex({ closestPair }, course, 0, ample)).toThrow(ContractError);
  });

  test("stops at the wrong answers of a peer", () => {
    const peers = new Peers(PointSet.from(points));
    expect(Object.keys(timePeers(peers, course, 0, AMPLE, AMPLE))).toHaveLength(5);
    const misled = new Peers(PointSet.from(createWorkload("uniform", 299, { seed: 2 })));
    expect(() => timePeers(misled, course, 0, AMPLE, AMPLE)).toThrow(ContractError);
  });

  test("cuts off a query that never ends, and says so", () => {
    const endless = {
      closestPair(): undefined {
        for (;;);
      },
    };
    expect(run(endless, course.boxes, 0.01, 0.02)).toMatchObject({ answers: [], timedOut: true });
    expect(timeIndex(endless, course, 0, { ...ample, limit: 0.02 })).toBeUndefined();
  });
});

describe("a ratio", () => {
  const pair = { a: 0, b: 1, distance: 1 };
  const runOf = (...times: number[]): Run => ({
    times,
    answers: [undefined, pair, pair, pair],
    timedOut: false,
  });
  const runs = { "one-off": runOf(10, 20, 90), sweep: { ...runOf(30, 30), timedOut: true } };

  test("is taken on the boxes that both sides were asked", () => {
    const ratios = compare(runs, runOf(1, 1, 1, 0.001));
    expect(ratios["one-off"]).toEqual({ mean: 40, ratio: 40, ratioWithPair: 55, boxes: 3, timedOut: false });
    expect(ratios.sweep).toEqual({ mean: 80, ratio: 80, ratioWithPair: 82.5, boxes: 2, timedOut: true });
    expect(compare(runs, runOf(5))["one-off"]?.ratio).toBe(2);
  });

  test("counts the index's slow queries on boxes that the peers never reached", () => {
    expect(compare(runs, runOf(1, 1, 1, 77))["one-off"]?.ratio).toBe(2);
  });
});

test("a quantile is a value of the nearest rank", () => {
  const values = Array.from({ length: 200 }, (_, i) => 200 - i);
  expect([0.5, 0.99].map((share) => quantile(values, share))).toEqual([100, 198]);
});

test.skipIf(!hasScipy()).each(["uniform", "distinct", "lattice", "tracks", "decoy"] as const)(
  "SciPy agrees with brute force on %s (skipped where python3 has no SciPy)",
  (name) => {
    const data = createWorkload(name, 1600);
    const boxes = (["small", "large", "strip", data.shape] as const).flatMap((shape) =>
      queryBoxes(data, shape, 3),
    );
    const exact = new BruteForceIndex(data, data);
    const tasks = [0, 0.5].map((epsilon) => ({ boxes, epsilon, budget: AMPLE, limit: AMPLE }));
    for (const [task, { answers }] of runScipy(PointSet.from(data, data.metric), tasks).entries()) {
      expect(answers).toHaveLength(boxes.length);
      for (const [i, box] of boxes.entries()) {
        const optimum = exact.closestPair(box)?.distance ?? Infinity;
        checkAnswer(data, box, answers[i], { metric: data.metric, epsilon: tasks[task].epsilon, optimum });
      }
    }
  },
);
