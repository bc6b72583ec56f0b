/** Each question of the library, defined by brute force, and how an index's answer is brought to the same form. */
import type { Color, Pair, PairColumns, RangeLike } from "@crcp/geometry";
import type { Oracle } from "./oracle.js";

/** The points of some colors, those of a mask or a test, or all. */
export type End = Color[] | Uint8Array | ((position: number) => boolean) | "any";

/** The options of all questions together. */
export interface Options {
  maxDistance?: number;
  minDistance?: number;
  between?: [End, End];
  only?: End;
  sameColor?: boolean;
  ordered?: boolean;
  tolerant?: boolean;
  k?: number;
  from?: End;
  to?: End;
  inside?: boolean;
  /** The first argument of `nearestTo`. */
  place?: number[];
}

export interface Question {
  /** The options that it takes. */
  takes: (keyof Options)[];
  /** Whether its answer is too long to check unless `k` or `maxDistance` limits it. */
  needsLimit?: boolean;
  /** @param inside The positions of the points in the range, rising. */
  define(oracle: Oracle, inside: number[], options: Options): Pair[];
  /** Its arguments, if they are not the range and the options. */
  pass?(range: RangeLike | undefined, options: Options): [unknown, object];
  /** Brings what the index returned into the form of the definition. */
  read(answer: never, options: Options): Pair[];
}

const LIMITS: Question["takes"] = ["maxDistance", "minDistance", "only"];
const FILTERS: Question["takes"] = [...LIMITS, "between", "sameColor", "ordered"];

export const QUESTIONS = {
  closestPair: {
    takes: [...FILTERS, "tolerant"],
    define: (oracle, inside, options) => closestPairs(oracle, inside, options, 1),
    read: (pair: Pair | undefined) => (pair ? [pair] : []),
  },
  closestPairs: {
    takes: [...FILTERS, "k"],
    needsLimit: true,
    define: (oracle, inside, options) => closestPairs(oracle, inside, options, options.k),
    read: (pairs: Pair[]) => pairs,
  },
  pairsWithin: {
    // The suite reads only the first `k` of the stream.
    takes: [...FILTERS, "k"],
    needsLimit: true,
    define: (oracle, inside, options) => closestPairs(oracle, inside, options, options.k),
    pass: (range, { k, ...options }) => [range, options],
    read: (stream: Iterable<Pair>, { k = Infinity }) => firstOf(stream, k),
  },
  allPairs: {
    takes: FILTERS,
    needsLimit: true,
    define: (oracle, inside, options) => closestPairs(oracle, inside, options),
    read: (columns: PairColumns) => rowsOf(columns).sort(inOrder),
  },
  closestPairsByColor: { takes: FILTERS, define: closestPairsByColor, read: (pairs: Pair[]) => pairs },
  nearestForeign: { takes: [...LIMITS, "between", "sameColor"], define: nearestForeign, read: rowsOf },
  nearest: {
    takes: [...LIMITS, "from", "to", "sameColor", "k", "inside"],
    define: nearest,
    read: rowsOf,
  },
  nearestByColor: {
    takes: [...LIMITS, "from", "to", "sameColor", "inside"],
    define: nearestByColor,
    read: rowsOf,
  },
  countWithin: {
    // The radii are made from `maxDistance`.
    takes: [...LIMITS, "from", "to", "sameColor", "inside"],
    needsLimit: true,
    define: countWithin,
    pass: (range, { maxDistance, ...options }) => [range, { ...options, radii: radiiOf({ maxDistance }) }],
    read: ({ a, colors, counts }: { a: Int32Array; colors: Color[]; counts: Int32Array }) =>
      [...a].flatMap((point, i) => {
        const width = counts.length / a.length;
        return countsOf(point, colors, counts.subarray(i * width, (i + 1) * width));
      }),
  },
  nearestTo: {
    takes: [...LIMITS, "place", "to", "k"],
    define: nearestTo,
    pass: (range, { place, ...options }) => [place, { ...options, range }],
    read: (found: { position: number; distance: number }[]) =>
      found.map(({ position, distance }) => ({ a: -1, b: position, distance })),
  },
  pointsIn: {
    takes: ["only"],
    define: (oracle, inside, options) => inside.filter(among(oracle, options.only)).map(alone),
    read: (positions: Int32Array) => Array.from(positions.toSorted(), alone),
  },
} satisfies Record<string, Question>;

export type QuestionName = keyof typeof QUESTIONS;
export const QUESTION_NAMES = Object.keys(QUESTIONS) as QuestionName[];

function inOrder(p: Pair, q: Pair): number {
  return p.distance - q.distance || Math.min(p.a, p.b) - Math.min(q.a, q.b) || p.a + p.b - (q.a + q.b);
}

function rowsOf({ a, b, distance }: PairColumns): Pair[] {
  return Array.from(a, (_, i) => ({ a: a[i], b: b[i], distance: distance[i] }));
}

function alone(point: number): Pair {
  return { a: -1, b: point, distance: 0 };
}

function firstOf(stream: Iterable<Pair>, k: number): Pair[] {
  const pairs: Pair[] = [];
  if (k > 0) for (const pair of stream) if (pairs.push(pair) === k) break;
  return pairs;
}

function hasLength(distance: number, { minDistance = 0, maxDistance = Infinity }: Options): boolean {
  return distance < Infinity && minDistance <= distance && distance <= maxDistance;
}

function among({ points: { colors } }: Oracle, end: End = "any"): (point: number) => boolean {
  if (end === "any") return () => true;
  if (typeof end === "function") return end;
  return Array.isArray(end) ? (point) => end.includes(colors[point]) : (point) => end[point] !== 0;
}

/** For each end of a pair, whether each point may be it. */
export function sidesOf(oracle: Oracle, { from, to, only, between }: Options): boolean[][] {
  const takesPart = among(oracle, only);
  return (between ?? [from, to]).map((end) => {
    const isChosen = among(oracle, end);
    return oracle.rows.map((_, point) => isChosen(point) && takesPart(point));
  });
}

/** Visits every pair that counts, by rising lesser end and then rising greater end. */
function eachPair(
  oracle: Oracle,
  inside: number[],
  options: Options,
  visit: (a: number, b: number, distance: number) => void,
): void {
  const { colors } = oracle.points;
  const [first, second] = sidesOf(oracle, options);
  for (let i = 0; i < inside.length; i++) {
    for (let j = i + 1; j < inside.length; j++) {
      const a = inside[i];
      const b = inside[j];
      const isForward = first[a] && second[b];
      if ((colors[a] === colors[b] && !options.sameColor) || !(isForward || (first[b] && second[a])))
        continue;
      const distance = oracle.distance(a, b);
      if (hasLength(distance, options)) visit(a, b, distance);
    }
  }
}

/** `ordered` only turns a pair around. It changes neither which pairs are given nor their order. */
function turner(oracle: Oracle, options: Options): <Row extends Pair>(pair: Row) => Row {
  const [first, second] = sidesOf(oracle, options);
  return (pair) =>
    !options.ordered || (first[pair.a] && second[pair.b]) ? pair : { ...pair, a: pair.b, b: pair.a };
}

/** Keeps the `k` first of the pairs that it is given in rising order of position. */
class Shortest {
  private pairs: Pair[] = [];
  private ceiling = Infinity;

  constructor(private readonly k: number) {}

  readonly add = (a: number, b: number, distance: number): void => {
    if (distance >= this.ceiling || this.pairs.push({ a, b, distance }) < 2 * this.k) return;
    this.ceiling = this.sorted().at(-1)?.distance ?? 0;
  };

  sorted(): Pair[] {
    this.pairs = this.pairs.sort(inOrder).slice(0, this.k);
    return this.pairs;
  }
}

export function closestPairs(oracle: Oracle, inside: number[], options: Options, k = Infinity): Pair[] {
  const shortest = new Shortest(k);
  eachPair(oracle, inside, options, shortest.add);
  return shortest.sorted().map(turner(oracle, options));
}

function closestPairsByColor(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const { colors } = oracle.points;
  const numbers = new Map(inside.map((point, i) => [colors[point], i]));
  const numberOf = Array.from(colors, (color) => numbers.get(color) ?? -1);
  const found = new Map<number, Pair & { count: number }>();
  eachPair(oracle, inside, options, (a, b, distance) => {
    const key = Math.min(numberOf[a], numberOf[b]) * inside.length + Math.max(numberOf[a], numberOf[b]);
    const known = found.get(key);
    if (known) known.count++;
    if (!known || distance < known.distance) found.set(key, { a, b, distance, count: known?.count ?? 1 });
  });
  return [...found.values()]
    .sort(inOrder)
    .map(turner(oracle, options))
    .map(({ count, ...pair }) => ({
      ...pair,
      colors: [colors[pair.a], colors[pair.b]],
      ...(options.maxDistance === undefined ? {} : { count }),
    }));
}

function neighbors(oracle: Oracle, a: number, others: number[], options: Options, k: number): Pair[] {
  const { colors } = oracle.points;
  const shortest = new Shortest(k);
  const { sameColor = options.to !== undefined } = options;
  for (const b of others) {
    if (sameColor ? b === a : colors[b] === colors[a]) continue;
    const distance = oracle.distance(a, b);
    if (hasLength(distance, options)) shortest.add(a, b, distance);
  }
  return shortest.sorted();
}

function nearestForeign(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const [first, second] = sidesOf(oracle, options).map((side) => inside.filter((point) => side[point]));
  return first.flatMap((a) => neighbors(oracle, a, second, options, 1));
}

function nearest(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const { k = 1 } = options;
  const [from, to] = sidesOf(oracle, options);
  const others = (options.inside ? inside : [...oracle.rows.keys()]).filter((point) => to[point]);
  return inside.flatMap((a) => {
    if (!from[a]) return [];
    const found = neighbors(oracle, a, others, options, k);
    return Array.from({ length: k }, (_, rank) => found[rank] ?? { a, b: -1, distance: Infinity });
  });
}

/** Lists each point's neighbors by rising position, with their distances. Its own color counts by default. */
function eachNeighborhood(
  oracle: Oracle,
  inside: number[],
  options: Options,
  rowsFor: (a: number, neighbors: Pair[]) => Pair[],
): Pair[] {
  const { colors } = oracle.points;
  const [from, to] = sidesOf(oracle, options);
  const others = (options.inside ? inside : [...oracle.rows.keys()]).filter((point) => to[point]);
  return inside.flatMap((a) => {
    if (!from[a]) return [];
    const found: Pair[] = [];
    for (const b of others) {
      if (options.sameColor === false ? colors[b] === colors[a] : b === a) continue;
      const distance = oracle.distance(a, b);
      if (hasLength(distance, options)) found.push({ a, b, distance });
    }
    return rowsFor(a, found);
  });
}

function numbered(colors: ArrayLike<Color>): Map<Color, number> {
  return new Map(Array.from(new Set(Array.from(colors)), (color, i) => [color, i]));
}

function nearestByColor(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const { colors } = oracle.points;
  const numbers = numbered(colors);
  const numberOf = Array.from(colors, (color) => numbers.get(color) as number);
  return eachNeighborhood(oracle, inside, options, (_, found) => {
    const nearest = new Map<number, Pair>();
    for (const pair of found) {
      if (pair.distance < (nearest.get(numberOf[pair.b])?.distance ?? Infinity))
        nearest.set(numberOf[pair.b], pair);
    }
    return [...nearest.values()].sort((p, q) => numberOf[p.b] - numberOf[q.b]);
  });
}

function radiiOf({ maxDistance = 1 }: Options): number[] {
  return [maxDistance || Number.MIN_VALUE, 3 * maxDistance || 1];
}

/** A row that says that the point is listed, and one for each of its counts that is not 0. */
function countsOf(a: number, colors: Color[], counts: Int32Array): Pair[] {
  const rows: Pair[] = [alone(a)];
  for (let b = 0; b < counts.length; b++) {
    if (counts[b] !== 0)
      rows.push({ a, b, distance: 0, count: counts[b], colors: [colors[b % colors.length]] } as Pair);
  }
  return rows;
}

function countWithin(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const radii = radiiOf(options);
  const columns = numbered(Array.isArray(options.to) ? options.to : oracle.points.colors);
  const labels = [...columns.keys()];
  const counts = new Int32Array(radii.length * columns.size);
  return eachNeighborhood(oracle, inside, { ...options, maxDistance: Math.max(...radii) }, (a, found) => {
    counts.fill(0);
    for (const { b, distance } of found) {
      const column = columns.get(oracle.points.colors[b]) as number;
      for (let r = 0; r < radii.length; r++) counts[r * columns.size + column] += +(distance <= radii[r]);
    }
    return countsOf(a, labels, counts);
  });
}

export function nearestTo(oracle: Oracle, inside: number[], options: Options): Pair[] {
  const { place = [], k = options.maxDistance === undefined ? 1 : Infinity } = options;
  const [, to] = sidesOf(oracle, options);
  const distanceTo = oracle.distancesFrom(place);
  return inside
    .filter((point) => to[point])
    .map((b) => ({ a: -1, b, distance: distanceTo(b) }))
    .filter(({ distance }) => hasLength(distance, options))
    .sort(inOrder)
    .slice(0, k);
}
