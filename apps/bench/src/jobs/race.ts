/** Times whole jobs, such as a table of all points' neighbors, and compares what each entrant found. */
import { ContractError, type Workload } from "@crcp/testing";
import { ENOUGH, isClose, RUNS, TURNS, timeJob, timeWithin } from "../clock.js";
import { inApp } from "../paths.js";
import { nanoflannProgram, type PythonPeer, pythonFor, runProgram } from "../peers/programs.js";
import { fastestPeer, type Result, type Rival, type Settings } from "../suite.js";

/** Numbers that stand for an answer, and change if any part of it does. */
export type Digest = number[];

/** Without a digest, it was stopped at the limit. */
export interface Finish {
  seconds: number;
  digest?: Digest;
  /** Of a whole process. */
  peakBytes?: number;
}

/** Gives nothing if it cannot run here. */
export type Entrant = (limit: number) => Promise<Finish | undefined> | Finish | undefined;

export interface Job {
  name: string;
  size: number;
  own: Entrant;
  peers?: Record<string, Entrant>;
  baseline?: Entrant;
  /** The right answer, asked for only if no peer has given one. */
  exact(): Digest;
  /** The relative error allowed to a peer that rounds to fewer digits. */
  tolerance?: number;
  /** The seconds that a rival gets for one run. Default 15. */
  limit?: number;
}

const OWN_LIMIT = 100;
/** A job of more seconds outlasts the machine's moods, and is not run again however close the race. */
const LONGEST_REMATCH = 10;
/** The seconds that a program gets to start and to read its input. */
const STARTING = 5;

/** The result holds our checked digest, for other jobs with the same answer. It is not saved. */
export async function raceJob(job: Job): Promise<Result & { digest: Digest }> {
  const { name, size, limit = 15, tolerance = 1e-9 } = job;
  const { seconds, digest, peakBytes } = (await job.own(OWN_LIMIT)) as Finish;
  const peers: Result["peers"] = {};
  const result = {
    name,
    kind: "job" as const,
    size,
    seconds,
    timedOut: !digest,
    bytes: peakBytes && peakBytes / size,
    peers,
    digest: digest ?? [],
  };
  if (!digest) return result;
  const compare = (who: string, other: Digest): void => {
    const at = digest.findIndex((x, i) => !(Math.abs(x - other[i]) <= tolerance * Math.abs(x)));
    if (at < 0 && digest.length === other.length) return;
    const detail =
      at < 0 ? `${other.length} numbers for ${digest.length}` : `${other[at]} for ${digest[at]} at ${at}`;
    throw new ContractError(`${name}: ${who} disagrees with crcp: ${detail}`);
  };
  const rivalOf = (who: string, finish: Finish): Rival => {
    if (finish.digest) compare(who, finish.digest);
    const bytes = finish.peakBytes && finish.peakBytes / size;
    return { seconds: finish.seconds, ratio: finish.seconds / seconds, timedOut: !finish.digest, bytes };
  };
  for (const [who, peer] of Object.entries(job.peers ?? {})) {
    const finish = await peer(limit);
    if (finish) peers[who] = rivalOf(who, finish);
  }
  if (Object.values(peers).every(({ timedOut }) => timedOut)) compare("an exact search", job.exact());
  const old = await job.baseline?.(limit);
  const baseline = old && rivalOf("the baseline", old);
  const closest = fastestPeer(result);
  if (closest && job.peers && !closest.timedOut && isClose(closest.ratio) && seconds < LONGEST_REMATCH) {
    const rival = peers[closest.name];
    for (let turn = 1; turn < TURNS; turn++) {
      const ours = (await job.own(OWN_LIMIT)) as Finish;
      compare("another run", ours.digest ?? digest);
      result.seconds = Math.min(result.seconds, ours.seconds);
      const theirs = rivalOf(closest.name, (await job.peers[closest.name](limit)) as Finish);
      rival.seconds = Math.min(rival.seconds, theirs.seconds);
    }
    rival.ratio = rival.seconds / result.seconds;
  }
  return baseline ? { ...result, baseline } : result;
}

/** Making the digest is not timed. */
export function inProcess<Made>(work: () => Made, digest: (made: Made) => Digest): Entrant {
  return async (limit) => {
    const { made, seconds } = await timeWithin(limit, () => ({ answer: work() }));
    return { seconds, digest: made && digest(made.answer) };
  };
}

export function awaited<Made>(work: () => Promise<Made>, digest: (made: Made) => Digest): Entrant {
  return async () => {
    const { made, seconds } = await timeJob(work);
    return { seconds, digest: digest(made) };
  };
}

/** A job of `peers/tables.py` or `peers/nanoflann.cpp`. */
export interface Order {
  job: "nearest-foreign" | "all-pairs" | "nearest-each" | "count" | "by-color" | "contacts" | "regions";
  radius?: number;
  /** The side of a periodic cube. */
  cell?: number;
  /** A file of polygons. */
  regions?: string;
}

export function programs(
  names: (PythonPeer | "nanoflann")[],
  order: Order,
  { coords, colors, dims }: Workload,
  settings: Settings,
): Record<string, Entrant> {
  const header = { ...order, size: colors.length, dims, runs: RUNS, enough: ENOUGH };
  const commandOf = (name: (typeof names)[number]): (string | undefined)[] =>
    name === "nanoflann"
      ? [
          nanoflannProgram(settings),
          ...[order.job, colors.length, order.radius ?? 0, RUNS, ENOUGH].map(String),
        ]
      : [pythonFor(name, settings), inApp("peers/tables.py"), name];
  const entrant = (name: (typeof names)[number], limit: number): Finish | undefined => {
    const command = commandOf(name);
    if (command[0] === undefined) return undefined;
    return (
      runProgram<Finish>(command as string[], header, [coords, colors], limit + STARTING) ?? {
        seconds: limit,
      }
    );
  };
  return Object.fromEntries(names.map((name) => [name, (limit: number) => entrant(name, limit)]));
}
