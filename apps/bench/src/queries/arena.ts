/**
 * Builds indexes on one set of points, and races them against the peers.
 *
 * A race has heats, in which every peer answers the same few queries once. The fastest go on to the
 * final, where they get the same warm-up, passes and time as the index. Only the final is reported.
 */
import { type CrcpIndex, type CreateIndexOptions, createIndex } from "@crcp/engine";
import type { Box } from "@crcp/geometry";
import { PointSet, Region } from "@crcp/geometry/internal";
import type { Workload } from "@crcp/testing";
import { type Library, loadBaseline } from "../baseline.js";
import { isClose, now, quantile, sum, TURNS, timeJob, timeWithin } from "../clock.js";
import { Peers } from "../peers/peers.js";
import { pythonFor } from "../peers/programs.js";
import { runScipy } from "../peers/scipy.js";
import type { Result, Rival, Settings } from "../suite.js";
import type { Course } from "./courses.js";
import { Jury } from "./jury.js";
import {
  type Check,
  type Contestant,
  LEAST_QUERIES,
  meanOf,
  OVERTIME,
  type Plan,
  type Query,
  type Run,
  ratioOf,
  timeQueries,
} from "./passes.js";
import { Referee } from "./referee.js";

/** In seconds. */
const BUILD_LIMIT = 40;
const BASELINE_BUILD_LIMIT = 15;
const PASS_LIMIT = 6;
const HARD_BASELINE_LIMIT = 2;
const SHORT_HEAT = 0.05;
/** In budgets. */
const WARMING = 2;
const HEAT_QUERIES = 256;
/** A peer within this factor of the heats' winner is in the final too. */
const CLOSE = 1.25;

export interface Entry {
  /** Begins the names of its results. */
  name: string;
  options?: CreateIndexOptions;
  /** The boxes to prepare for, as part of the build. */
  prepare?: Box[];
  courses: Course[];
  /** Default true. */
  withBaseline?: boolean;
  withPeers?: boolean;
}

/** An index, which is built anew for a cold pass or after it was cut off. */
interface Indexed {
  byteLength(): number;
  contestant(course: Course): Contestant;
}

/** A race whose heats in JavaScript are over. */
interface Race {
  result: Result;
  course: Course;
  epsilon: number;
  index: Indexed;
  own: Run;
  heats: Map<string, Run>;
}

export async function raceIndexes(data: Workload, entries: Entry[], settings: Settings): Promise<Result[]> {
  const arena = new Arena(data, settings, await loadBaseline(settings));
  const results: Result[] = [];
  for (const entry of entries) results.push(...(await arena.enter(entry)));
  arena.finals();
  return results;
}

class Arena {
  private readonly points: PointSet;
  private readonly peers: Peers;
  private readonly referees = new Map<Box | undefined, Referee>();
  private readonly races: Race[] = [];
  private jury?: Jury;
  private kdbush?: number;

  constructor(
    private readonly data: Workload,
    private readonly settings: Settings,
    private readonly baseline: Library | undefined,
  ) {
    this.points = PointSet.from(data, data.metric);
    this.peers = new Peers(this.points);
  }

  async enter(entry: Entry): Promise<Result[]> {
    const { size } = this.points;
    const { name, options, prepare = [], courses, withBaseline = true, withPeers = true } = entry;
    const builder = (library: Library) => (): CrcpIndex => {
      const index = library.createIndex(this.data, { metric: this.data.metric, ...options });
      for (const box of prepare) index.prepare(box);
      return index;
    };
    this.kdbush ??= (await timeJob(() => this.peers.selectors.rebuildKdbush())).seconds;
    const { made, seconds } = await timeWithin(BUILD_LIMIT, builder({ createIndex }));
    const build: Result = {
      name: `${name}: build`,
      kind: "build",
      size,
      seconds,
      peers: {},
      timedOut: !made,
    };
    if (!made) return [build];
    Object.assign(build, { kdbushBuilds: seconds / this.kdbush, bytes: made.byteLength / size });
    const own = indexedOf(made, builder({ createIndex }));
    let old: Indexed | undefined;
    if (this.baseline && withBaseline) {
      const built = await timeWithin(BASELINE_BUILD_LIMIT, builder(this.baseline));
      build.baseline = { seconds: built.seconds, ratio: built.seconds / seconds, timedOut: !built.made };
      old = built.made && indexedOf(built.made, builder(this.baseline));
    }
    const epsilon = options?.epsilon ?? 0;
    const results = courses.map((course) => {
      const { run, slowest } = course.isHard
        ? this.timeOnce(own, course)
        : this.timeIndex(own, course, epsilon);
      const result: Result = {
        name: `${name}, ${course.name}`,
        kind: "query",
        size,
        seconds: meanOf(run),
        timedOut: run.timedOut,
        queries: run.times.length,
        p99: quantile(run.firstTimes, 0.99),
        slowest,
        peers: {},
      };
      const asked = { ...course, queries: course.queries.slice(0, run.times.length) };
      if (old && course.withBaseline !== false) {
        const plan = { ...this.finalPlan(course, true), limit: HARD_BASELINE_LIMIT };
        const oldRun = course.isHard
          ? this.time(old.contestant(asked), asked, epsilon, plan)
          : this.timeIndex(old, asked, epsilon).run;
        result.baseline = this.decide(rivalOf(oldRun, run), own, old.contestant(asked), asked, epsilon);
      }
      if (withPeers && course.withPeers !== false) {
        result.inside = this.meanCount(asked.queries);
        this.races.push({
          result,
          course: asked,
          epsilon,
          index: own,
          own: run,
          heats: this.heats(asked, epsilon),
        });
      }
      return result;
    });
    return [build, ...results];
  }

  /** SciPy's heats wait until here, so that Python starts once for all of them. */
  finals(): void {
    const suited = this.races.filter(({ course }) => this.suitsScipy(course));
    const scipy = (races: Race[], heat: boolean): Run[] => {
      const python = races.length > 0 ? pythonFor("SciPy", this.settings) : undefined;
      const tasks = races.map(({ course, epsilon, heats }) => {
        const queries = heat ? course.queries.slice(0, leaderOf(heats).times.length) : course.queries;
        const plan = heat ? heatPlan(heats) : this.finalPlan(course);
        return { queries, epsilon, plan, check: this.checker(course, epsilon) };
      });
      return python ? runScipy(python, this.points, tasks) : [];
    };
    for (const [i, run] of scipy(suited, true).entries()) suited[i].heats.set("SciPy", run);
    const scipyFinals: Race[] = [];
    for (const race of this.races) {
      const { result, course, epsilon, index, own } = race;
      for (const name of finalists(race)) {
        if (name === "SciPy") scipyFinals.push(race);
        else {
          const peer = this.peers.create(name as never, epsilon, course.queries[0]);
          const run = this.time(peer, course, epsilon, this.finalPlan(course, true));
          result.peers[name] = this.decide(rivalOf(run, own), index, peer, course, epsilon);
        }
      }
    }
    for (const [i, run] of scipy(scipyFinals, false).entries()) {
      scipyFinals[i].result.peers.SciPy = rivalOf(run, scipyFinals[i].own);
    }
  }

  /** A close race is run again in turns, and then only each side's quickest turn counts. */
  private decide(first: Rival, index: Indexed, rival: Contestant, course: Course, epsilon: number): Rival {
    if (!isClose(first.ratio) || first.timedOut || course.cold || course.isHard) return first;
    const { budget } = this.settings;
    const plan = { warming: budget / 2, budget, limit: PASS_LIMIT, passes: 2 };
    const turns = Array.from({ length: TURNS }, () =>
      [rival, index.contestant(course)].map((each) => this.time(each, course, epsilon, plan)),
    );
    const [theirs, ours] = [0, 1].map(
      (side) => turns.map((turn) => turn[side]).sort((p, q) => meanOf(p) - meanOf(q))[0],
    );
    return rivalOf(theirs, ours);
  }

  /** An index that built a part meanwhile is timed again, and the build shows only in its slowest query. */
  private timeIndex(index: Indexed, course: Course, epsilon: number): { run: Run; slowest: number } {
    let bytes = index.byteLength();
    const time = (plan: Plan): Run => this.time(index.contestant(course), course, epsilon, plan);
    const first = time(this.finalPlan(course));
    let run = first;
    while (index.byteLength() !== bytes && !course.cold && !run.timedOut) {
      bytes = index.byteLength();
      run = time(this.finalPlan(course));
    }
    return { run, slowest: quantile([...first.firstTimes, ...run.firstTimes], 1) };
  }

  private timeOnce(index: Indexed, course: Course): { run: Run; slowest: number } {
    const plan = { warming: 0, budget: Infinity, limit: BUILD_LIMIT, passes: 1 };
    const [first, run] = [course.others, course.queries].map((queries) =>
      this.time(index.contestant(course), { ...course, queries }, 0, plan),
    );
    return { run, slowest: quantile([...first.times, ...run.times], 1) };
  }

  private heats(course: Course, epsilon: number): Map<string, Run> {
    const heats = new Map<string, Run>();
    for (const name of this.peers.namesFor(course.queries[0])) {
      const peer = this.peers.create(name, epsilon, course.queries[0]);
      // The first peer settles how many queries a heat has.
      const count = heats.size === 0 ? HEAT_QUERIES : leaderOf(heats).times.length;
      const budget = this.settings.budget / OVERTIME;
      const plan = heats.size === 0 ? { warming: 0, budget, limit: PASS_LIMIT, passes: 1 } : heatPlan(heats);
      // The first course also has to get the peer's code compiled.
      const isSlow = sum(leaderOf(heats)?.times ?? []) > 0.1 || (course.isHard && heats.size > 0);
      const warming = isSlow ? 0 : this.settings.budget * (this.races.length ? 0.3 : 1.5);
      const queries = course.queries.slice(0, count);
      heats.set(name, this.time(peer, { ...course, queries }, epsilon, { ...plan, warming }));
    }
    return heats;
  }

  /** Peers build nothing as they go, so they need neither a longer warm-up nor a cold start. */
  private finalPlan({ warming = WARMING, cold }: Course, isPeer = false): Plan {
    const { budget } = this.settings;
    return {
      warming: budget * (isPeer ? WARMING : warming),
      budget,
      limit: PASS_LIMIT,
      passes: 3,
      cold: cold && !isPeer,
    };
  }

  private time(contestant: Contestant, course: Course, epsilon: number, plan: Plan): Run {
    return timeQueries(contestant, course.queries, course.others, plan, this.checker(course, epsilon));
  }

  /** Checks answers in order until its time is up. The queries after that are not counted. */
  private checker({ queries, hull, checking = 8, isHard }: Course, epsilon: number): Check {
    if (isHard) {
      this.jury ??= new Jury(this.data, this.data.metric);
      const { jury } = this;
      return (answers) => answers.map((answer, i) => jury.check(queries[i], answer)).length;
    }
    const referee = this.referees.get(hull) ?? new Referee(this.data, this.data.metric, hull);
    this.referees.set(hull, referee);
    const seconds = checking * this.settings.budget;
    return (answers) => {
      let start = now();
      for (const [i, answer] of answers.entries()) {
        referee.check(queries[i], answer, epsilon);
        // The first check may prove once what serves all the others.
        if (i === 0 && epsilon > 0) start = now();
        if (now() - start > seconds * (i < LEAST_QUERIES ? OVERTIME : 1)) return i + 1;
      }
      return answers.length;
    };
  }

  private suitsScipy({ queries: [{ box, range, options }] }: Course): boolean {
    const { metric } = this.data;
    const norm = metric.kind === "weighted" ? metric.metric : metric;
    return norm.kind === "lp" && norm.p === 2 && range === box && !options;
  }

  private meanCount(queries: Query[]): number {
    const region = new Region(this.points.kernel);
    const select = this.peers.selectors.create("tree", region, queries[0]);
    const counts = queries.slice(0, LEAST_QUERIES).map((query) => {
      region.set(query.range);
      return select(query).length;
    });
    return sum(counts) / counts.length;
  }
}

function indexedOf(first: CrcpIndex, rebuild: () => CrcpIndex): Indexed {
  let current = first;
  return {
    byteLength: () => current.byteLength,
    contestant: ({ queries: [{ options }] }) => ({
      start(anew) {
        if (anew) current = rebuild();
        const index = current;
        return options?.k
          ? (query) => index.closestPairs(query.range, query.options ?? {})
          : (query) => index.closestPair(query.range, query.options);
      },
    }),
  };
}

/** A peer that was cut off did not get through the heat, however short its time. */
function totalOf({ times, timedOut }: Run): number {
  return sum(times) + (timedOut ? PASS_LIMIT : 0);
}

function leaderOf(heats: Map<string, Run>): Run {
  return [...heats.values()].sort((p, q) => totalOf(p) - totalOf(q))[0];
}

/** Past the limit a peer is far behind the leader, and waiting would only say how far. */
function heatPlan(heats: Map<string, Run>): Plan {
  const limit = Math.min(PASS_LIMIT, 0.03 + 1.5 * sum(leaderOf(heats).times));
  return { warming: 0, budget: limit, limit, passes: 1 };
}

/** The fastest peer, a close second, and the fastest of each group that the course asks for. */
function finalists({ heats, course: { groups = [] } }: Race): Set<string> {
  const ranked = [...heats]
    .map(([name, run]) => ({ name, total: totalOf(run) }))
    .sort((p, q) => p.total - q.total);
  const close = ranked
    .slice(0, 2)
    .filter(({ total }, i) => i === 0 || total < Math.min(CLOSE * ranked[0].total, 0.1));
  const best = groups.flatMap((group) => ranked.find(({ name }) => group.includes(name)) ?? []);
  // Best-first compiles slowly, so it can lose a short heat and still be the fastest.
  const late = ranked.filter(({ name }) => name === "best-first" && ranked[0].total < SHORT_HEAT);
  return new Set([...close, ...best, ...late].map(({ name }) => name));
}

function rivalOf(run: Run, own: Run): Rival {
  return {
    seconds: meanOf(run),
    ratio: ratioOf(run, own),
    queries: run.times.length,
    timedOut: run.timedOut,
  };
}
