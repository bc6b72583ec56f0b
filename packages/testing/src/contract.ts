/** The one suite that every structure passes. It works with any test framework. */
import { CONDUCT, refusesOtherRanges, refusesOtherShapes, refusesUnserved, UNSERVED } from "./conduct.js";
import { allOrientations } from "./orientations.js";
import { QUESTION_NAMES } from "./questions.js";
import { ORIENTED, SCENARIOS, TINY, underMetric } from "./scenarios.js";
import type { FullSubject, Serves, Subject } from "./subject.js";
import { Trial } from "./trial.js";

/** Registers the checks through `test`. A check that fails throws a ContractError, or what the structure threw. */
export function contractSuite(test: (title: string, check: () => void) => unknown, given: Subject): void {
  const subject: FullSubject = {
    create: (points, options) => given.create(points, options),
    dims: given.dims ?? [2],
    shape: given.shape ?? "any",
    serves: given.serves ?? {},
    ties: given.ties ?? false,
    ranges: given.ranges,
    questions: given.questions === true ? QUESTION_NAMES : (given.questions ?? []),
    size: given.size ?? 1500,
    boxes: given.boxes ?? 120,
    leastEpsilon: given.leastEpsilon ?? 0.01,
    metrics: given.metrics ?? {},
    seed: given.seed ?? 1,
  };
  const { shape, size } = subject;
  const serves = (feature: keyof Serves): boolean =>
    subject.serves[feature] ?? !["periodic", "wgs84"].includes(feature);
  /** The tightest ε served, which hides no fault, and a looser one, which lets the structure skip work. */
  const epsilons = (turn: number): number[] => {
    const loose = Math.max(subject.leastEpsilon, [0.1, 0.01, 0.1, 0.5, 0.1, 2][turn % 6]);
    return [...new Set([serves("exact") ? 0 : subject.leastEpsilon, loose])];
  };
  const own = Object.entries(subject.metrics).map(([name, metric]) => underMetric(name, () => metric));

  for (const [place, dims] of subject.dims.entries()) {
    const register = (title: string, check: (trial: Trial) => void): void => {
      test(`${title} (${dims}D)`, () => check(new Trial(subject, title, dims)));
    };
    for (const [turn, scenario] of [...SCENARIOS, ...own].entries()) {
      const { title, needs = [], leastDims = 1, share = 0.6 } = scenario;
      if (dims < leastDims || !needs.every(serves)) continue;
      // The numbers of axes take turns at the full size, so that listing more of them costs little.
      const isFull = turn % subject.dims.length === place;
      // On many axes a search tries nearly every pair, and more points show nothing new.
      const scale = (isFull ? share : share / 4) * (dims < 8 ? 1 : isFull ? 0.25 : 0.5);
      register(title, (trial) => trial.compare(scenario, Math.ceil(size * scale), epsilons(turn)));
    }
    const isInterviewed = subject.ranges || subject.questions.length > 0;
    for (const [turn, scenario] of [...SCENARIOS, ...own].entries()) {
      const { title, needs = [], leastDims = 1, share = 0.6, interviewed } = scenario;
      if (!isInterviewed || !interviewed || dims < leastDims || !needs.every(serves)) continue;
      register(`${title}, with every range, question and option`, (trial) => {
        // Few points allow many questions, and many points reach an index's deeper parts.
        trial.interview(scenario, Math.ceil(Math.min(size, 60) * share), epsilons(turn), 8);
        const scale = share * (turn % subject.dims.length === place && dims < 8 ? 1 : 0.25);
        trial.interview(scenario, Math.ceil(size * scale), epsilons(turn), 2);
      });
    }
    if (subject.ranges === false) register("takes a flat box, and refuses a ball", refusesOtherRanges);
    register(TINY.title, (trial) => {
      for (let few = 1; few <= 12; few++) trial.compare(TINY, few, epsilons(few));
    });
    if (typeof shape === "string") {
      register(ORIENTED.title, (trial) => {
        const orientations = allOrientations(shape, dims, trial.random);
        trial.compare(ORIENTED, Math.ceil(size * (dims > 3 ? 0.2 : 0.6)), epsilons(0), orientations);
      });
      if (shape !== "any") register("refuses a box with more sides than its shape has", refusesOtherShapes);
    }
    for (const [title, check] of Object.entries(CONDUCT)) register(title, check);
    for (const feature of Object.keys(UNSERVED) as (keyof Serves)[]) {
      if (subject.serves[feature] !== false || (["greatCircle", "wgs84"].includes(feature) && dims < 2))
        continue;
      register(`refuses ${UNSERVED[feature].name}`, (trial) => refusesUnserved(trial, feature));
    }
  }
}
