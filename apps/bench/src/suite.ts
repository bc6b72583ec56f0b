/** A suite is a list of tasks, each run in a fresh process, and the goals that their results are held to. */

/** What a run was asked for. It is JSON, since it travels to each task's process. */
export interface Settings {
  /** The size that stands for a million. */
  points: number;
  /** The seconds of one pass over a case's queries. */
  budget: number;
  /** The folder of real data files, from `CRCP_DATA`. */
  data?: string;
  /** Another checkout, built, to time beside this one. */
  baseline?: string;
  /** The interpreter to try first for the peers in Python. */
  python?: string;
  /** The folder for results and compiled peers. */
  out: string;
}

export interface Rival {
  seconds: number;
  /** Its time over ours, on the same work. */
  ratio: number;
  /** Whether it was stopped. Its time and ratio are then lower bounds. */
  timedOut?: boolean;
  queries?: number;
  /** A process's peak memory, for each point. */
  bytes?: number;
}

/** One measured case. All times are in seconds. */
export interface Result {
  /** Unique in its suite. */
  name: string;
  kind: "query" | "job" | "build";
  size: number;
  /** Of the whole job, or the mean of a query. */
  seconds: number;
  /** Whether it was stopped at its time limit, which `seconds` then is. */
  timedOut?: boolean;
  peers: Record<string, Rival>;
  baseline?: Rival;
  /** For queries: how many were timed, the mean number of points in their ranges, and the slow ones. */
  queries?: number;
  inside?: number;
  p99?: number;
  slowest?: number;
  /** For builds: the time in kdbush builds on the same points. */
  kdbushBuilds?: number;
  /** For each point: the index's size, or a process's peak memory. */
  bytes?: number;
}

/** A goal, judged. */
export interface Row {
  what: string;
  goal: string;
  measured: string;
  result: "met" | "missed" | "stated" | "not measured";
  note: string;
}

export interface Task {
  title: string;
  run(): Result[] | Promise<Result[]>;
}

export interface Suite {
  name: string;
  title: string;
  /** Whether a run that names no suite leaves it out. */
  optional?: boolean;
  /** The seconds after which one of its tasks is stopped, if they need more than most. */
  taskLimit?: number;
  tasks(settings: Settings): Task[];
  /** @param named Gives the results that have one of these names or match a pattern. */
  goals(named: (...names: (string | RegExp)[]) => Result[]): Row[];
}

export function fastestPeer(
  { peers }: Result,
  among?: readonly string[],
): (Rival & { name: string }) | undefined {
  return Object.entries(peers)
    .filter(([name]) => !among || among.includes(name))
    .map(([name, peer]) => ({ name, ...peer }))
    .sort((p, q) => p.ratio - q.ratio || +!!p.timedOut - +!!q.timedOut)[0];
}

const told = new Set<string>();

/** Says once in a process that something is left out, and why. */
export function skip(what: string, why: string): undefined {
  if (!told.has(what)) console.error(`  ${what} is skipped: ${why}.`);
  told.add(what);
  return undefined;
}
