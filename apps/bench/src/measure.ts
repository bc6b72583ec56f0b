/** Measures the cases of one process. Those on the same points share builds, boxes and the peers' runs. */
import { createIndex } from "@crcp/engine";
import type { Box } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import type { Workload } from "@crcp/testing";
import { type Case, dataKey, groupBy, indexKey, type Job, type Measurement, type Outcome } from "./cases.js";
import { finishesWithin, now, timeBinarySearch, timeBuild } from "./clock.js";
import { createBoxes, createDataset, hullOf } from "./dataset.js";
import { buildKdbush, Peers } from "./peers/peers.js";
import { runScipy } from "./peers/scipy.js";
import { Referee } from "./referee.js";
import { compare, limitAfter, timePeers, warmUpPeers } from "./time-peers.js";
import { type Course, checked, type IndexRun, timeIndex } from "./time-queries.js";

/** Enough distinct boxes that their paths through a large index do not all stay in the caches. */
const BOXES = 20_000;
const WARM_UP_BOXES = 5000;
/** In seconds. */
const BUILD_LIMIT = 80;
const QUERY_LIMIT = 15;
const WARM_UP = 0.2;

type Built = Pick<Measurement, "build" | "wholeBuild">;
type Timed = Job[number] & Built & { run: IndexRun };

export function measure(job: Job, withScipy: boolean): Outcome[] {
  const datasets = groupBy(job, (entry) => dataKey(entry.case));
  if (datasets.length > 1) {
    // Every case then meets code that has already seen all the others, the first one too.
    const small = job.map(({ case: of }) => ({
      case: { ...of, points: Math.min(of.points, 20_000) },
      budget: 0.02,
    }));
    for (const entries of groupBy(small, (entry) => dataKey(entry.case))) new Bench(entries).measure(false);
  }
  return datasets.flatMap((entries) => new Bench(entries).measure(withScipy));
}

class Bench {
  private readonly data: Workload;
  private readonly points: PointSet;
  private readonly courses = new Map<Case["shape"], Course>();
  private referee?: Referee;

  constructor(private readonly entries: Job) {
    this.data = createDataset(entries[0].case);
    this.points = PointSet.from(this.data, this.data.metric);
  }

  measure(withScipy: boolean): Outcome[] {
    const yardsticks = {
      kdbush: timeBuild(() => buildKdbush(this.points)).cost,
      binarySearch: timeBinarySearch(this.points.column(0)),
    };
    const results = groupBy(this.entries, (entry) => indexKey(entry.case)).flatMap((of) =>
      this.timeOneIndex(of),
    );
    const timed = results.filter((result) => "run" in result);
    const rivals = this.entries[0].case.process === undefined ? this.timeRivals(timed, withScipy) : undefined;
    return results.map((result) => {
      if (!("run" in result)) return result;
      const { build, wholeBuild, run } = result;
      const { peers = {}, pointsInBox = 0 } = rivals?.get(result) ?? {};
      const of = { ...result.case };
      return {
        case: of,
        size: this.points.size,
        ...yardsticks,
        build,
        wholeBuild,
        query: run.query,
        pointsInBox,
        peers,
      };
    });
  }

  private timeOneIndex(entries: Job): (Timed | Exclude<Outcome, Measurement>)[] {
    const courses = entries.map((entry) => this.course(entry.case.shape));
    let made: ReturnType<Bench["build"]> | undefined;
    finishesWithin(BUILD_LIMIT, () => {
      made = this.build(entries[0].case, courses);
    });
    globalThis.gc?.();
    let timedOut = `the build took over ${BUILD_LIMIT} s`;
    return entries.map((entry, i) => {
      // An index's first case has the most code to get compiled.
      const warming = i === 0 ? 2 * WARM_UP : WARM_UP;
      const run =
        made &&
        timeIndex(made.index, courses[i], entry.case.epsilon, {
          warming,
          budget: entry.budget,
          limit: QUERY_LIMIT,
        });
      if (made && run) return { ...entry, build: made.build, wholeBuild: made.wholeBuild, run };
      if (made) timedOut = `a query on ${entry.case.shape} boxes took over ${QUERY_LIMIT} s`;
      made = undefined;
      return { case: entry.case, timedOut };
    });
  }

  private build(
    { structure, epsilon, process }: Case,
    courses: Course[],
  ): Built & { index: ReturnType<typeof createIndex> } {
    const { data } = this;
    const sidesOf = ({ min, max }: Box): string =>
      [min, max].map((side) => Array.from(side, Number.isFinite)).join();
    const [first, ...others] =
      structure === "auto"
        ? createBoxes(data, "medium", 1, 1)
        : new Map(
            courses.flatMap(({ boxes }) => boxes.slice(0, 500)).map((box) => [sidesOf(box), box]),
          ).values();
    // Builds that are compared with each other all get three runs, however long they are.
    const seconds = process === undefined ? undefined : Infinity;
    const { made: index, cost } = timeBuild(() => {
      const made = createIndex(data, { metric: data.metric, structure, epsilon });
      made.prepare(first);
      return made;
    }, seconds);
    const build = { ...cost, bytes: index.byteLength };
    const start = now();
    for (const box of others) index.prepare(box);
    return { index, build, wholeBuild: { wall: cost.wall + now() - start, bytes: index.byteLength } };
  }

  private timeRivals(
    timed: Timed[],
    withScipy: boolean,
  ): Map<Timed, Pick<Measurement, "peers" | "pointsInBox">> {
    const peers = new Peers(this.points);
    warmUpPeers(peers, this.codeWarmUp(), WARM_UP);
    const races = groupBy(timed, ({ case: of }) => `${of.shape},${of.epsilon}`).map((indexes) => {
      const { shape, epsilon } = indexes[0].case;
      const course = this.course(shape);
      const budget = Math.max(...indexes.map((entry) => entry.budget));
      return {
        indexes,
        course,
        epsilon,
        budget,
        runs: timePeers(peers, course, epsilon, budget, QUERY_LIMIT),
      };
    });
    if (withScipy && races.length > 0 && ["own", "weighted-l2"].includes(this.entries[0].case.metric)) {
      const tasks = races.map(({ course, epsilon, budget, runs: { "one-off": leader } }) => ({
        boxes: course.boxes.slice(0, leader.times.length),
        epsilon,
        budget,
        limit: limitAfter(leader, budget),
      }));
      for (const [i, run] of runScipy(this.points, tasks).entries()) {
        const { runs, course, epsilon, budget } = races[i];
        runs.scipy = checked(run, course, epsilon, 2 * budget);
      }
    }
    return new Map(
      races.flatMap(({ indexes, course, runs }) => {
        const pointsInBox = peers.meanCount(course.boxes.slice(0, 40));
        return indexes.map((entry) => [entry, { peers: compare(runs, entry.run), pointsInBox }] as const);
      }),
    );
  }

  /** Small and medium boxes in turn, which are quick on any workload. */
  private codeWarmUp(): Box[] {
    const [small, medium] = (["small", "medium"] as const).map((shape) =>
      createBoxes(this.data, shape, 1000, 3),
    );
    return small.flatMap((box, i) => (i % 4 === 0 ? [box, medium[i]] : box));
  }

  private course(shape: Case["shape"]): Course {
    const { data } = this;
    let course = this.courses.get(shape);
    if (!course) {
      const boxes = createBoxes(data, shape, BOXES, 1);
      // These two shapes shut out points that were put there to mislead a tree, the referee's too.
      const own =
        shape === "decoy" || shape === "slant" ? new Referee(data, data.metric, hullOf(boxes)) : undefined;
      if (!own) this.referee ??= new Referee(data, data.metric);
      course = {
        boxes,
        warmUp: createBoxes(data, shape, WARM_UP_BOXES, 2),
        referee: own ?? (this.referee as Referee),
      };
      this.courses.set(shape, course);
    }
    return course;
  }
}
