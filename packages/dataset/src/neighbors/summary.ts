/** The tables from each color to each: how far the nearest neighbors are, and how many neighbors there are. */
import { medianOf, SECOND } from "@crcp/core/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { type Answer, type Batch, fieldsOf, RowBuffer } from "../answer.js";
import type { CountOptions, NearestTableOptions } from "../options/types.js";
import { type Place, placeColumns, placeOf } from "../places.js";
import { sortByCode } from "../select.js";
import type { Study } from "../study.js";
import { Buckets } from "./buckets.js";
import { radiiOf } from "./count.js";
import { byColorInTurns, type Round, Rounds } from "./rounds.js";

export interface SummaryRow extends Place {
  from: string;
  to: string;
  /** The points of the color `from` that have a neighbor of the color `to`. With none, the rest is null. */
  n: number;
  min: number | null;
  median: number | null;
  mean: number | null;
}

export interface CountSummaryRow extends Place {
  from: string;
  to: string;
  /** The radius, in the unit of distances. */
  within: number;
  /** The points of the color `from`, and their mean number of neighbors of the color `to`. */
  n: number;
  mean: number;
}

export async function summarizeNearest(
  study: Study,
  options: NearestTableOptions,
): Promise<Answer<Batch<SummaryRow>>> {
  if (options.k !== undefined)
    throw new OptionError(msg`${option("summary")} cannot be used with ${option("k")}`);
  const rounds = await Rounds.open(study, options, true);
  const { colors, rows, labels } = study.data;
  const targets = rounds.targets().flatMap(({ code }) => (code < 0 ? [] : code));
  const roles = rounds.terms.ends.roles();
  const buckets = new Buckets(rows.length);

  return summary(rounds, ["n", "min", "median", "mean"], async (round, blocks) => {
    const present = new Set<number>();
    for (
      let at = 0, count = round.members?.length ?? rows.length;
      at < count && present.size < labels.length;
      at++
    ) {
      const i = round.members ? round.members[at] : at;
      if (roles[i] & SECOND) present.add(colors[i]);
    }
    const codes = targets.filter((code) => present.has(code));
    const numbers = new Float64Array(4 * blocks.length * codes.length);
    const size = buckets.load(blocks.map(({ points }) => points));
    for await (const turn of byColorInTurns(round, size, codes, colors)) {
      buckets.sort(turn);
      const { sorted, ends } = buckets;
      for (let block = 0, bucket = 0, start = 0; block < blocks.length; block++) {
        for (let target = 0; target < turn.colors.length; target++, start = ends[bucket++])
          describe(sorted, start, ends[bucket], numbers, 4 * (block * codes.length + turn.first + target));
      }
    }
    return { codes, numbers };
  });
}

export async function summarizeCounts(
  study: Study,
  options: CountOptions,
): Promise<Answer<Batch<CountSummaryRow>>> {
  const { radii } = radiiOf(study, options);
  const rounds = await Rounds.open(study, options, true);
  const targets = rounds.targets().flatMap(({ code }) => (code < 0 ? [] : code));
  const width = radii.length * targets.length;
  const rowOfPoint = new Int32Array(study.data.rows.length);
  const sums = new Float64Array(width);

  return summary(rounds, ["within", "n", "mean"], async (round, blocks) => {
    const { a, counts } = await round.search.count(round, radii, targets);
    for (let row = 0; row < a.length; row++) rowOfPoint[a[row]] = row;
    const numbers = new Float64Array(3 * blocks.length * width);
    let to = 0;
    for (const { points } of blocks) {
      sums.fill(0);
      for (const i of points)
        for (let at = 0; at < width; at++) sums[at] += counts[rowOfPoint[i] * width + at];
      for (let target = 0; target < targets.length; target++) {
        for (let radius = 0; radius < radii.length; radius++) {
          numbers[to++] = radii[radius];
          numbers[to++] = points.length;
          numbers[to++] = sums[radius * targets.length + target] / points.length;
        }
      }
    }
    return { codes: targets.flatMap((code) => radii.map(() => code)), numbers };
  });
}

/** The points of one color in one cell. */
interface Block {
  region: number;
  from: number;
  points: Int32Array;
}

/** @param measure Gives the color `to` of each of a block's rows, and the named numbers of each block's rows in turn. */
function summary<Row extends object>(
  rounds: Rounds,
  names: readonly string[],
  measure: (round: Round, blocks: Block[]) => Promise<{ codes: number[]; numbers: Float64Array }>,
): Answer<Batch<Row>> {
  const { study } = rounds;
  const { labels } = study.data;
  const place = placeColumns(study);
  const fields = fieldsOf([
    ...place,
    ...["from", "to"].map((name) => ({ name, type: "text" as const })),
    ...names.map((name) => ({ name, type: name === "n" ? ("integer" as const) : ("number" as const) })),
  ]);

  function batchOf(columns: Float64Array[]): Batch<Row> {
    const [group, region, from, to] = columns.slice(0, 4).map((column) => Int32Array.from(column));
    const numbers = columns.slice(4);
    return {
      length: group.length,
      columns: () => [
        ...place.map(({ of }) => of({ group, region })),
        ...[from, to].map((codes) => ({ codes, labels })),
        ...numbers.map((column, at) => (names[at] === "n" ? Int32Array.from(column) : column)),
      ],
      row(i) {
        const row: Record<string, unknown> = {
          ...placeOf(study, { group, region }, i),
          from: labels[from[i]],
          to: labels[to[i]],
        };
        for (const [at, name] of names.entries())
          row[name] = Number.isNaN(numbers[at][i]) ? null : numbers[at][i];
        return row as Row;
      },
    };
  }

  async function* batches(): AsyncGenerator<Batch<Row>> {
    const rows = new RowBuffer(4 + names.length);
    let found = false;
    for (const round of rounds) {
      const blocks = blocksOf(round, study);
      if (blocks.length === 0) continue;
      found = true;
      const { codes, numbers } = await measure(round, blocks);
      let at = 0;
      for (const { region, from } of blocks) {
        for (const to of codes) {
          rows.push(
            round.group,
            region,
            from,
            to,
            numbers[at],
            numbers[at + 1],
            numbers[at + 2],
            numbers[at + 3],
          );
          at += names.length;
        }
        if (rows.isFull) yield batchOf(rows.take());
      }
      if (rows.isDue) yield batchOf(rows.take());
    }
    if (rows.length > 0) yield batchOf(rows.take());
    if (!found) study.warnIfRegionsMiss();
  }
  return { fields, batches: batches() };
}

function blocksOf(round: Round, { data: { colors, labels } }: Study): Block[] {
  const blocks: Block[] = [];
  for (const { region, points } of round.cells()) {
    const sorted =
      points.length > labels.length
        ? sortByCode(
            points.map((i) => colors[i]),
            labels.length,
          ).sorted.map((at) => points[at])
        : points.sort((i, j) => colors[i] - colors[j]);
    for (let start = 0, end = 1; start < sorted.length; start = end++) {
      const from = colors[sorted[start]];
      while (end < sorted.length && colors[sorted[end]] === from) end++;
      blocks.push({ region, from, points: sorted.subarray(start, end) });
    }
  }
  return blocks;
}

/** Writes the number, the least, the median and the mean of some distances, which it reorders. */
function describe(distances: Float64Array, start: number, end: number, into: Float64Array, to: number): void {
  const n = end - start;
  let [sum, min] = [0, n > 0 ? Infinity : NaN];
  for (let i = start; i < end; i++) {
    sum += distances[i];
    if (distances[i] < min) min = distances[i];
  }
  let median = sum / n;
  if (n > 2) {
    const upper = medianOf(distances.subarray(start, end), n);
    // Selection leaves the lower half of the values in front.
    let lower = n % 2 === 1 ? upper : min;
    for (let i = start; i < start + (n >> 1); i++) if (distances[i] > lower) lower = distances[i];
    median = (lower + upper) / 2;
  }
  into[to] = n;
  into[to + 1] = min;
  into[to + 2] = median;
  into[to + 3] = sum / n;
}
