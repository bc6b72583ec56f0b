/** The checks on how a structure treats its input: what it refuses, and what it must not hold on to. */
import {
  type Box,
  BoxError,
  ball,
  type ColoredPoints,
  greatCircle,
  intersection,
  lp,
  type Metric,
  OptionError,
  PointsError,
  periodic,
  UnsupportedError,
  weighted,
  withinGaps,
} from "@crcp/geometry";
import { wgs84 } from "@crcp/geometry/internal";
import { ContractError, checkAnswer, showBox } from "./check-answer.js";
import { anySides, awkwardBoxes, countSides, drawOrientation, keepSides } from "./orientations.js";
import { times } from "./random.js";
import type { Serves } from "./subject.js";
import type { Trial } from "./trial.js";
import { createWorkload, type Workload } from "./workloads.js";

function sample({ dims, subject }: Trial): Workload {
  return createWorkload("uniform", Math.min(60, subject.size), { dims, seed: subject.seed });
}

function expectRefusal(kind: new (message: string) => Error, what: string, act: () => unknown): void {
  try {
    act();
  } catch (error) {
    // By name, since the structure may come with its own copy of the error classes.
    const { name } = new kind("");
    if ((error as Error)?.name === name) return;
    throw new ContractError(`${what} must be refused with ${name}, but gave ${error}`, { cause: error });
  }
  throw new ContractError(`${what} was not refused`);
}

function checkAll(trial: Trial, points: ColoredPoints, boxes: Box[], index = trial.create(points)): void {
  for (const box of boxes) checkAnswer(points, box, index.closestPair(box), { epsilon: trial.epsilon });
}

export const CONDUCT: Record<string, (trial: Trial) => void> = {
  "refuses bad points"(trial) {
    const points = sample(trial);
    for (const bad of [NaN, Infinity, -Infinity, 1e200, 1e-200, "1", null]) {
      const coords = Object.assign(Array.from(points.coords), { [trial.dims]: bad });
      expectRefusal(PointsError, `the coordinate ${bad}`, () => trial.create({ ...points, coords }));
    }
    const colors = Object.assign(Array.from(points.colors), { 1: undefined });
    expectRefusal(PointsError, "a missing color", () => trial.create({ ...points, colors }));
    const coords = points.coords.subarray(1);
    expectRefusal(PointsError, "lengths that do not match", () => trial.create({ ...points, coords }));
  },

  "refuses a bad ε, and weights for another number of axes"(trial) {
    const points = sample(trial);
    for (const epsilon of [-0.1, NaN]) {
      expectRefusal(OptionError, `ε = ${epsilon}`, () => trial.create(points, lp(2), epsilon));
    }
    const weights = times(trial.dims + 1, () => 1);
    expectRefusal(OptionError, "one weight too many", () => trial.create(points, weighted(lp(2), weights)));
  },

  "refuses bad boxes, and answers rightly afterwards"(trial) {
    const points = sample(trial);
    const index = trial.create(points);
    const box = (min: number, max: number, dims = trial.dims): Box => ({
      min: times(dims, (axis) => (axis === 0 ? min : -Infinity)),
      max: times(dims, (axis) => (axis === 0 ? max : Infinity)),
    });
    for (const bad of [
      box(1, 0),
      box(NaN, Infinity),
      box(-Infinity, NaN),
      box(0, Infinity, trial.dims + 1),
    ]) {
      expectRefusal(BoxError, showBox(bad), () => index.closestPair(bad));
    }
    checkAll(trial, points, trial.boxes(points, false), index);
  },

  "keeps its own copy of the points"(trial) {
    const points = sample(trial);
    const given = { coords: points.coords.slice(), colors: points.colors.slice(), dims: points.dims };
    const index = trial.create(given);
    if (`${given.coords} ${given.colors}` !== `${points.coords} ${points.colors}`) {
      throw new ContractError("building changed the caller's points");
    }
    given.coords.reverse();
    given.colors.fill(0);
    checkAll(trial, points, trial.boxes(points, false), index);
  },

  'takes plain arrays, and tells the colors 1, "1" and "01" apart'(trial) {
    const points = sample(trial);
    const colors = times(points.colors.length, (i) => [1, "1", "01", "__proto__", "", -0.5][i % 6]);
    checkAll(trial, { ...points, coords: Array.from(points.coords), colors }, trial.boxes(points, false));
  },

  "gives the same pairs for the same points and calls, ties included"(trial) {
    const points = createWorkload("lattice", Math.ceil(trial.subject.size / 3), { dims: trial.dims });
    const boxes = trial.boxes(points, false);
    const [first, second] = times(2, () => {
      const index = trial.create(points);
      const answers = JSON.stringify(boxes.map((box) => index.closestPair(box)));
      if (!(index.byteLength > 0)) throw new ContractError(`byteLength is ${index.byteLength}`);
      return answers;
    });
    if (first !== second) throw new ContractError("two indexes on the same points gave different pairs");
  },
};

/** A box of another shape with no more sides may be answered, but then rightly. */
export function refusesOtherShapes(trial: Trial): void {
  const { dims, random, subject } = trial;
  if (typeof subject.shape === "function") return;
  const points = sample(trial);
  const index = trial.create(points);
  const most = countSides(drawOrientation(subject.shape, Math.max(dims, 2), random));
  const awkward = awkwardBoxes(points, false, random);
  for (let i = 0; i < 100; i++) {
    const sides = anySides(dims, random);
    const box = keepSides(awkward(), sides);
    if (countSides(sides) > most) {
      expectRefusal(BoxError, showBox(box), () => index.closestPair(box));
      continue;
    }
    try {
      checkAll(trial, points, [box], index);
    } catch (error) {
      if ((error as Error)?.name !== "BoxError") throw error;
    }
  }
}

/** A range that is not a box must never be answered by its bounding box. */
export function refusesOtherRanges(trial: Trial): void {
  const points = sample(trial);
  const index = trial.create(points);
  const round = ball(points.coords.subarray(0, trial.dims), 0.4);
  for (const box of trial.boxes(points, false).slice(0, 8)) {
    const flat = [...Array.from(box.min), ...Array.from(box.max)];
    checkAnswer(points, box, index.closestPair(flat), { epsilon: trial.epsilon });
    expectRefusal(BoxError, "a ball", () => index.closestPair(round));
    expectRefusal(BoxError, "a ball in a box", () => index.closestPair(intersection(box, round)));
  }
}

export const UNSERVED: Record<keyof Serves, { name: string; metric(dims: number): Metric }> = {
  belowOne: { name: "p < 1", metric: () => lp(0.5) },
  zeroWeights: { name: "a weight of 0", metric: (dims) => weighted(lp(2), times(dims, Math.sign)) },
  greatCircle: { name: "greatCircle", metric: greatCircle },
  wgs84: { name: "wgs84", metric: wgs84 },
  gaps: { name: "withinGaps", metric: (dims) => withinGaps(lp(2), times(dims, Math.exp)) },
  periodic: { name: "periodic", metric: (dims) => periodic(lp(2), times(dims, Math.exp)) },
  exact: { name: "ε = 0", metric: () => lp(2) },
};

/** The refusal may come with the build or with the first query. */
export function refusesUnserved(trial: Trial, feature: keyof Serves): void {
  const { name, metric } = UNSERVED[feature];
  const points = sample(trial);
  const [box] = trial.boxes(points, false);
  expectRefusal(UnsupportedError, name, () =>
    trial.create(points, metric(trial.dims), feature === "exact" ? 0 : trial.epsilon).closestPair(box),
  );
}
