/** The words in which the suites state their goals. */
import { createWorkload, WORKLOADS } from "@crcp/testing";
import { BEST_PEER, type Case, ONE_OFF_PEER, PLAIN_PEER } from "../cases.js";
import { against, type Goal } from "../goals.js";

type Shape = Case["shape"];
type Name = Case["workload"];
export type CaseMaker = (workload: Name, shape: Shape, more?: Partial<Case>) => Case;

export const ALL_WORKLOADS: Name[] = [...WORKLOADS, "cities"];
export const PLANAR_WORKLOADS = ALL_WORKLOADS.filter((name) => name !== "tracks");

export function indexOf(structure: Case["structure"], epsilon: number, points: number): CaseMaker {
  return (workload, shape, more) => ({
    workload,
    points: Math.ceil(points),
    dims: workload === "tracks" ? 3 : 2,
    metric: "own",
    structure,
    epsilon,
    shape,
    ...more,
  });
}

export function ownShape(workload: Name): Shape {
  return workload === "cities" ? "span" : createWorkload(workload, 0).shape;
}

/** Each workload with the common shapes and its own. */
export function survey(index: CaseMaker, workloads: Name[]): Case[] {
  const common: Shape[] = ["small", "medium", "large", "thin", "strip", "quadrant"];
  return workloads.flatMap((name) =>
    [...new Set([...common, ownShape(name)])].map((shape) => index(name, shape)),
  );
}

/** Against the plain peer, with the one-off peer beside it. */
export function faster(what: string, atLeast: number, ...cases: Case[]): Goal {
  return { what, unit: "×", atLeast, cases, read: against(PLAIN_PEER), beside: against(ONE_OFF_PEER) };
}

/** Against the faster of the two. */
export function fasterThanBest(what: string, atLeast: number, ...cases: Case[]): Goal {
  return { what, unit: "×", atLeast, cases, read: against(BEST_PEER) };
}

export function builds(what: string, atMost: number | undefined, ...cases: Case[]): Goal {
  return {
    what,
    unit: " kdbush builds",
    atMost,
    cases,
    read: ({ build, kdbush }) => build.wall / kdbush.wall,
  };
}

export function bytes(what: string, atMost: number | undefined, ...cases: Case[]): Goal {
  return { what, unit: " bytes a point", atMost, cases, read: ({ build, size }) => build.bytes / size };
}

/** The ratios that the adaptive index is held to, exact or not. */
export function easyGoals(index: CaseMaker, goal: typeof faster): Goal[] {
  return [
    goal("`uniform`, small boxes", 10, index("uniform", "small")),
    goal("`uniform`, medium boxes", 2000, index("uniform", "medium")),
    goal("`uniform`, large boxes", 50_000, index("uniform", "large")),
    goal("`clusters`, medium boxes", 80, index("clusters", "medium")),
    goal("`halves`, medium boxes", 80, index("halves", "medium")),
    goal("`rare`, medium boxes", 500, index("rare", "medium")),
    goal("`distinct`, medium boxes", 80, index("distinct", "medium")),
  ];
}
