/**
 * Times the peers on a course, and sets them against an index.
 *
 * The one-off peer leads: its budget decides how many boxes the others may be asked. A ratio is the
 * product of two that are each taken on the same boxes: peer to leader, and leader to index.
 */
import type { Box } from "@crcp/geometry";
import type { Measurement, PeerResult, Rival } from "./cases.js";
import { sum } from "./clock.js";
import type { PeerName, Peers } from "./peers/peers.js";
import { type Course, checked, type Run, run, warmUp } from "./time-queries.js";

export type PeerRuns = Partial<Record<Rival, Run>> & { "one-off": Run };

const MOST_BOXES = 500;
/** Past this mean a query is long enough to warm up the code by itself. */
const SLOW = 2e-3;
const WARM_UP = 0.015;

/** Past this a peer is far behind the leader, and waiting would only say how far. */
export function limitAfter(leader: Run, budget: number): number {
  return Math.max(10 * budget, 1.5 * sum(leader.times));
}

function warmUpPeer(peers: Peers, name: PeerName, epsilon: number, boxes: Box[], seconds: number): void {
  if (warmUp(peers.create(name, epsilon), boxes, seconds, 8 * seconds) === undefined) peers.forget(name);
}

/** Builds each peer's range index, and runs its code until that is compiled. */
export function warmUpPeers(peers: Peers, boxes: Box[], seconds: number): void {
  for (const name of peers.names) warmUpPeer(peers, name, 0, boxes, seconds);
  globalThis.gc?.();
}

export function timePeers(
  peers: Peers,
  course: Course,
  epsilon: number,
  budget: number,
  limit: number,
): PeerRuns {
  const time = (name: PeerName, boxes: number, most: number, isSlow: boolean): Run => {
    if (!isSlow) warmUpPeer(peers, name, epsilon, course.warmUp, WARM_UP);
    const result = run(peers.create(name, epsilon), course.boxes.slice(0, boxes), budget, most);
    if (result.timedOut) peers.forget(name);
    return checked(result, course, epsilon, 2 * budget);
  };
  const leader = time("one-off", MOST_BOXES, limit, false);
  const boxes = leader.times.length;
  const runs: PeerRuns = { "one-off": leader };
  for (const name of peers.names) {
    runs[name] ??= time(name, boxes, limitAfter(leader, budget), sum(leader.times) > SLOW * boxes);
  }
  return runs;
}

/** The mean time on those of the first `boxes` that count. */
function meanOf({ times }: Run, boxes: number, counts: (box: number) => boolean): number {
  const counted = times.filter((_, box) => box < boxes && counts(box));
  return sum(counted) / counted.length;
}

export function compare(runs: PeerRuns, index: Run): Measurement["peers"] {
  const leader = runs["one-off"];
  const common = Math.min(leader.times.length, index.times.length);
  const peerMean = (peer: Run, counts: (box: number) => boolean): number => {
    const boxes = peer.times.length;
    return (meanOf(peer, boxes, counts) / meanOf(leader, boxes, counts)) * meanOf(leader, common, counts);
  };
  // A few boxes may miss the index's rare slow queries, so it never gets less than its mean on all.
  const indexMean = (counts: (box: number) => boolean): number =>
    Math.max(meanOf(index, common, counts), meanOf(index, Infinity, counts));
  const all = (): boolean => true;
  const hasPair = (box: number): boolean => (leader.answers[box] ?? index.answers[box]) !== undefined;
  const results = Object.entries(runs).map(([name, peer]): [string, PeerResult] => [
    name,
    {
      mean: peerMean(peer, all),
      ratio: peerMean(peer, all) / indexMean(all),
      ratioWithPair: peerMean(peer, hasPair) / indexMean(hasPair) || undefined,
      boxes: peer.times.length,
      timedOut: peer.timedOut,
    },
  ]);
  return Object.fromEntries(results);
}
