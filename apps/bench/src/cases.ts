/** What is measured, and what comes of it. All of it is JSON, and all times are in seconds. */
import type { QueryShape, WorkloadName } from "@crcp/testing";
import type { PeerName } from "./peers/peers.js";

export const STRUCTURES = [
  "auto",
  "adaptive",
  "brute-force",
  "strip",
  "quadrant",
  "rectangle",
  "rectangle-quadrants",
  "slab",
  "two-box",
  "dominance",
] as const;
export const METRIC_NAMES = ["own", "l1", "linf", "weighted-l2", "geo"] as const;

export interface Case {
  workload: WorkloadName | "cities";
  points: number;
  dims: number;
  /** "own" is the workload's: L2, on `tracks` without time. */
  metric: (typeof METRIC_NAMES)[number];
  /** With ε > 0, "auto" is prepared for boxes with every side bounded. */
  structure: (typeof STRUCTURES)[number];
  epsilon: number;
  /** A number is a square with that share of the area. */
  shape: QueryShape | number;
  /** Cases with one name here share a process, without peers. By default, those on the same points do. */
  process?: string;
}

/** The cases of one process, each with the seconds that a peer may spend on it. */
export type Job = { case: Case; budget: number }[];

export interface Cost {
  wall: number;
  cpu: number;
}

export type Rival = PeerName | "scipy";

export interface PeerResult {
  mean: number;
  /** How many times longer than the index the peer takes. */
  ratio: number;
  /** The same, on the boxes that hold two colors. */
  ratioWithPair?: number;
  /** The boxes that it was asked. */
  boxes: number;
  /** Whether it was stopped within a query. The ratios are then lower bounds. */
  timedOut: boolean;
}

export interface Measurement {
  case: Case;
  /** The number of points. `cities` may have fewer than were asked for. */
  size: number;
  /** One kdbush build on the points, and one binary search among them. */
  kdbush: Cost;
  binarySearch: number;
  /** The points and the first orientation. */
  build: Cost & { bytes: number };
  /** With every orientation that the boxes need. */
  wholeBuild: { wall: number; bytes: number };
  query: { boxes: number; mean: number; p50: number; p99: number };
  pointsInBox: number;
  peers: Partial<Record<Rival, PeerResult>>;
}

/** A case whose build or first query passed the time limit. */
export interface TimeOut {
  case: Case;
  timedOut: string;
}

export type Outcome = Measurement | TimeOut;

export function isMeasured(outcome: Outcome): outcome is Measurement {
  return !("timedOut" in outcome);
}

export function dataKey({ workload, points, dims, metric }: Case): string {
  return [workload, points, dims, metric].join();
}

export function indexKey(of: Case): string {
  return [dataKey(of), of.structure, of.epsilon].join();
}

export function caseKey(of: Case): string {
  return [indexKey(of), of.shape, of.process].join();
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** The fastest of some peers. */
export function fastest(of: Measurement, rivals: readonly Rival[]): PeerResult | undefined {
  return rivals.flatMap((name) => of.peers[name] ?? []).sort((a, b) => a.ratio - b.ratio)[0];
}

/** kdbush, then the faster of a sweep and a tree for each color. */
export const PLAIN_PEER: readonly Rival[] = ["sweep", "color-tree"];
/** kdbush, then crcp's own search from scratch. */
export const ONE_OFF_PEER: readonly Rival[] = ["one-off"];
export const BEST_PEER: readonly Rival[] = [...PLAIN_PEER, ...ONE_OFF_PEER];
