import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { BruteForceIndex, lp } from "@crcp/geometry";
import { PointSet } from "@crcp/geometry/internal";
import { ContractError, checkAnswer, createWorkload, queryBoxes } from "@crcp/testing";
import { afterAll, describe, expect, test } from "vitest";
import { quantile } from "../src/clock.js";
import { PlainSearch } from "../src/jobs/digests.js";
import { inProcess, programs, raceJob } from "../src/jobs/race.js";
import { pythonFor } from "../src/peers/programs.js";
import { runScipy } from "../src/peers/scipy.js";
import { boxQuery } from "../src/queries/courses.js";
import { Jury } from "../src/queries/jury.js";
import { ratioOf, timeQueries } from "../src/queries/passes.js";
import { Referee } from "../src/queries/referee.js";
import { SUITES } from "../src/suites/all.js";

/** So long that the queries run out first. */
const ample = { warming: 0, budget: 100, limit: 100, passes: 3 };
const settings = {
  points: 2000,
  budget: 0.002,
  data: "/absent",
  out: mkdtempSync(`${tmpdir()}/crcp-bench-`),
};
afterAll(() => rmSync(settings.out, { recursive: true }));

describe("timing queries", () => {
  const points = createWorkload("uniform", 300);
  const index = new BruteForceIndex(points);
  const queries = queryBoxes(points, "large", 40).map((box) => boxQuery(box));
  const referee = new Referee(points, points.metric);
  const check = (answers) => {
    for (const [i, answer] of answers.entries()) referee.check(queries[i], answer, 0);
    return answers.length;
  };
  const time = (ask, plan = ample, checker = check) =>
    timeQueries({ start: () => ask }, queries, queries, plan, checker);

  test("counts only the queries whose answers were checked", () => {
    const ask = ({ box }) => index.closestPair(box);
    expect(time(ask).times).toHaveLength(40);
    expect(time(ask, ample, (answers) => check(answers.slice(0, 7))).times).toHaveLength(7);
  });

  test.each([37, 117])("stops at one wrong answer, the %ith given", (wrong) => {
    let asked = 0;
    expect(() => time(({ box }) => (++asked === wrong ? undefined : index.closestPair(box)))).toThrow(
      ContractError,
    );
  });

  test("does not cut off a quick contestant whose warm-up is longer than a pass may be", () => {
    const plan = { warming: 0.6, budget: 0.001, limit: 0.5, passes: 1 };
    const quick = { start: () => () => undefined };
    expect(timeQueries(quick, queries, queries, plan, ({ length }) => length).timedOut).toBe(false);
  });

  test("cuts off a query that never ends, and says so", () => {
    const endless = () => {
      for (;;);
    };
    expect(time(endless, { ...ample, limit: 0.02 }).timedOut).toBe(true);
  });
});

test("a jury refuses an answer, early or late, that another range's answer beats", () => {
  const points = { coords: [0, 0, 1, 0, 5, 0, 8, 0], colors: [0, 1, 0, 1] };
  const [left, all] = [2, 9].map((east) => boxQuery({ min: [0, 0], max: [east, 0] }));
  const [short, long] = [
    { a: 0, b: 1, distance: 1 },
    { a: 2, b: 3, distance: 3 },
  ];
  const hear =
    (...answers) =>
    () => {
      const jury = new Jury(points, lp(2));
      for (const [query, answer] of answers) jury.check(query, answer);
    };
  expect(hear([left, short], [all, short])).not.toThrow();
  expect(hear([left, short], [all, long])).toThrow(/was missed/);
  expect(hear([all, undefined], [left, short])).toThrow(/was missed/);
  expect(hear([left, long])).toThrow(ContractError);
});

test("a ratio is taken on the queries that both answered, but counts our slow ones beyond them", () => {
  const runOf = (...times: number[]) => ({ times, firstTimes: times, timedOut: false });
  expect(ratioOf(runOf(10, 20, 90), runOf(1, 1, 1, 0.001))).toBe(40);
  expect(ratioOf(runOf(10, 20, 90), runOf(5))).toBe(2);
  expect(ratioOf(runOf(10, 20, 90), runOf(1, 1, 1, 77))).toBe(2);
});

test("a quantile is a value of the nearest rank", () => {
  const values = Array.from({ length: 200 }, (_, i) => 200 - i);
  expect([0.5, 0.99].map((share) => quantile(values, share))).toEqual([100, 198]);
});

describe("a job", () => {
  const giving = (...digest: number[]) =>
    inProcess(
      () => digest,
      (made) => made,
    );
  const job = { name: "", size: 1, own: giving(1, 2), exact: () => [1, 3] };

  test("fails if a peer or the baseline disagrees", async () => {
    await expect(raceJob({ ...job, peers: { right: giving(1, 2) } })).resolves.toHaveProperty(
      "peers.right.ratio",
    );
    await expect(raceJob({ ...job, peers: { odd: giving(1, 2.001) } })).rejects.toThrow(/odd disagrees/);
    await expect(raceJob({ ...job, peers: { right: giving(1, 2) }, baseline: giving(1) })).rejects.toThrow(
      /baseline/,
    );
  });

  test("is checked by an exact search where every peer is missing or cut off", async () => {
    const peers = { missing: () => undefined, slow: () => ({ seconds: 9 }) };
    await expect(raceJob({ ...job, peers })).rejects.toThrow(/exact search disagrees/);
  });
});

test.for(["questions", "scans"])("the suite %s gives what its goals ask for", async (name) => {
  const suite = SUITES.find((each) => each.name === name);
  const results = [];
  for (const task of suite.tasks(settings)) results.push(...(await task.run()));
  const rows = suite.goals((...names) =>
    results.filter((result) => names.some((wanted) => wanted === result.name || wanted.test?.(result.name))),
  );
  const needsMore = /baseline/;
  expect(rows.filter(({ what, result }) => result === "not measured" && !needsMore.test(what))).toEqual([]);
});

const python = pythonFor("SciPy", {});

describe.skipIf(!python)("SciPy (skipped where python3 has none)", () => {
  test.each(["distinct", "lattice", "tracks", "decoy"] as const)("agrees with brute force on %s", (name) => {
    const data = createWorkload(name, 1200);
    const boxes = (["small", "large", "strip", data.shape] as const).flatMap((shape) =>
      queryBoxes(data, shape, 3),
    );
    const tasks = [0, 0.5].map((epsilon) => ({
      queries: boxes.map((box) => boxQuery(box)),
      epsilon,
      plan: { ...ample, passes: 1 },
      check(answers) {
        for (const [i, box] of boxes.entries())
          checkAnswer(data, box, answers[i], { metric: data.metric, epsilon });
        return answers.length;
      },
    }));
    const runs = runScipy(python, PointSet.from(data, data.metric), tasks);
    expect(runs.map(({ times }) => times.length)).toEqual([12, 12]);
  });

  test.each([
    ["uniform", { job: "nearest-foreign" }, (search) => search.nearestDigest()],
    ["uniform", { job: "all-pairs", radius: 0.05 }, (search) => search.pairsDigest(0.05)],
    ["types", { job: "by-color" }, (search) => search.byColorDigest()],
  ] as const)("and the plain search agree on %s, %j", async (name, order, digestOf) => {
    const data = createWorkload(name, 1500);
    const { digest } = await programs(["SciPy"], order, data, settings).SciPy(100);
    expect(digest).toEqual(digestOf(new PlainSearch(data)).map((x) => expect.closeTo(x, 12)));
  });
});
