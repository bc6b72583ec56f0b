/**
 * The closest pair of each two colors. Where colors mingle, a short list of the closest pairs of all holds
 * nearly every answer. Two colors that it leaves out are rare or keep apart, and a tree for each settles
 * those quickly. Under `maxDistance`, the pass that counts the pairs takes the list's place.
 */
import { FIRST, grown, isPlain, isReversed, PairList, SECOND, ShortestPairs } from "@crcp/core/internal";
import { UnsupportedError } from "@crcp/geometry";
import type { DistanceKernel, Region } from "@crcp/geometry/internal";
import { msg, option } from "@crcp/geometry/internal";
import type { KdTree } from "@crcp/kd-tree/internal";
import { ColorTally, MOST_COLOR_PAIRS, tooManyColorPairs } from "./color-tally.js";
import type { ColorPair, Internals, NearestOptions, Terms } from "./host.js";
import { recoloringOf } from "./host.js";
import { type Plan, perform, type Task } from "./tasks.js";
import { isBruteForce, partOf, treeOf } from "./trees.js";

/** The length of the list, for each two colors and at most. */
const LISTED_PER_PAIR = 32;
const MOST_LISTED = 2 ** 21;
/** Colors with fewer points than this, on average, have trees too small to be worth a list. */
const SMALL_COLOR = 64;

export function* closestPairsByColor(
  inside: Internals,
  region: Region,
  terms: Terms,
  options: NearestOptions = {},
): Plan<ColorPair[]> {
  const { ceiling, minimum } = terms;
  if (terms.sameColor || terms.pointRoles)
    throw new UnsupportedError(msg`closestPairsByColor cannot serve ${option("sameColor")} or selections`);
  const { kernel, colors } = inside.whole.context.points;
  const counts = options.maxDistance !== undefined;
  const whole = treeOf(inside.whole, region, recoloringOf(inside, terms));
  const task = { items: whole.size, ceiling, minimum, tree: partOf(whole) };
  const tally = new ColorTally(kernel, colors, ceiling, minimum);
  const palette = counts || isBruteForce(inside.whole) ? undefined : new Palette(whole, colors, terms);
  const tooMany = palette !== undefined && palette.pairs > MOST_COLOR_PAIRS;
  // Gaps may keep most colors from having a pair.
  if (tooMany && !kernel.gaps) throw tooManyColorPairs();
  const open: number[] = [];
  if (!palette || tooMany) {
    for (const rows of yield* perform({ kind: "tally", ...task })) tally.merge(rows);
    const { size, ends, values } = tally.rows;
    for (let row = 0; row < size; row++)
      if (values[3 * row + 2] > 0) open.push(ends[4 * row], ends[4 * row + 1]);
  } else {
    const wanted =
      whole.size < SMALL_COLOR * palette.size ? 0 : Math.min(LISTED_PER_PAIR * palette.pairs, MOST_LISTED);
    const count =
      wanted > 0 ? yield* tallyShortest({ kind: "shortest", ...task, items: 1, wanted }, tally, kernel) : 0;
    if (count === wanted)
      palette.forEachPair((color, other) => tally.find(color, other) < 0 && open.push(color, other));
  }
  const rest = { ...task, items: open.length / 2, colors: Int32Array.from(open) };
  for (const rows of yield* perform({ kind: "colorPairs", ...rest })) tally.merge(rows);
  return resultsOf(inside, tally, terms, counts);
}

/** Tallies the first `wanted` pairs of all, and gives their number. */
function* tallyShortest(task: Task<"shortest">, tally: ColorTally, kernel: DistanceKernel): Plan<number> {
  const page = new ShortestPairs(kernel).reset(task.wanted);
  for (const { size, a, b, lengths } of yield* perform(task)) {
    for (let i = 0; i < size; i++) page.offer(a[i], b[i], lengths[i]);
  }
  const count = page.endPage();
  const { a, b, lengths } = page.pairs;
  for (let i = 0; i < count; i++) tally.consider(a[i], b[i], lengths[i]);
  return count;
}

/** The colors of a tree's points, by the ends of a pair that a filter lets them be. */
class Palette {
  readonly size: number;
  /** The number of pairs of colors that may have a pair of points. */
  readonly pairs: number;
  private readonly first: number[] = [];
  private readonly second: number[] = [];
  private readonly both: number[] = [];

  constructor(tree: KdTree, colors: Int32Array, terms: Terms) {
    const { first, second, both } = this;
    const present = colorsOf(tree, isPlain(terms) ? undefined : colors);
    for (const color of present) {
      const role = terms.pointRoles ? undefined : terms.colorRoles?.[color];
      (role === FIRST ? first : role === SECOND ? second : both).push(color);
    }
    this.size = present.length;
    this.pairs =
      first.length * second.length + both.length * (first.length + second.length + (both.length - 1) / 2);
  }

  forEachPair(visit: (color: number, other: number) => void): void {
    const { first, second, both } = this;
    for (const color of first) for (const other of second) visit(color, other);
    for (const [i, color] of both.entries()) {
      for (const others of [first, second, both.slice(0, i)]) for (const other of others) visit(color, other);
    }
  }
}

/** The colors of a tree's points. If it is recolored, they are looked up by id in `colors`. */
function colorsOf({ size, ids, colors: own }: KdTree, colors: Int32Array | undefined): number[] {
  const present: number[] = [];
  let seen = new Int32Array(0);
  for (let i = 0; i < size; i++) {
    const color = colors ? colors[ids[i]] : own[i];
    if (color >= seen.length) seen = grown(seen, 2 * color + 1);
    if (seen[color] === 0) present.push(color);
    seen[color] = 1;
  }
  return present;
}

function resultsOf(inside: Internals, tally: ColorTally, terms: Terms, counts: boolean): ColorPair[] {
  const { kernel, colors, labels } = inside.whole.context.points;
  const { size, ends, values } = tally.rows;
  const list = new PairList();
  for (let row = 0; row < size; row++)
    list.push(ends[4 * row + 2], ends[4 * row + 3], kernel.toDistance(values[3 * row]));
  list.sort(0, size);
  return Array.from({ length: size }, (_, i) => {
    const pair = { a: list.a[i], b: list.b[i], distance: list.lengths[i] };
    const { distance } = pair;
    const [a, b] =
      terms.ordered && isReversed(terms, colors, pair.a, pair.b) ? [pair.b, pair.a] : [pair.a, pair.b];
    const result: ColorPair = { colors: [labels[colors[a]], labels[colors[b]]], a, b, distance };
    if (counts) {
      const row = tally.find(colors[a], colors[b]);
      result.count = values[3 * row + 1] + values[3 * row + 2];
    }
    return result;
  });
}
