/**
 * The closest pair of each two colors. Where colors mingle, the pairs within a short distance hold nearly every
 * answer. Two colors that have none so close are rare or keep apart, and a tree for each settles those quickly.
 */
import { EITHER, FIRST, grown, PairList, SECOND, ShortestPairs } from "@crcp/core/internal";
import type { PairColumns } from "@crcp/geometry";
import type { DistanceKernel } from "@crcp/geometry/internal";
import { ColorTally, MOST_COLOR_PAIRS, tooManyColorPairs, UNSEEN } from "./color-tally.js";
import type { PairForest } from "./forest.js";
import { runSample, SAMPLED } from "./leaf-scan.js";
import { PairJoin } from "./pair-join.js";
import { type Plan, perform } from "./tasks.js";
import { type Scope, Trees } from "./trees.js";

/** The pairs to tally for each two colors: at least the first number, and the second if there are as many points. */
const FEW_PER_PAIR = 8;
const MANY_PER_PAIR = 32;
/** Colors with fewer points than this, on average, have trees too small to be worth a tally. */
const SMALL_COLOR = 64;
/** So many colors in a row meet all others, so that their trees stay in the cache. */
const TILE = 32;

export interface ColorPairs extends PairColumns {
  /** The number of pairs that two colors have, if they were to be counted. */
  countOf(color: number, other: number): number;
}

/** By rising distance, with `a < b`. */
export function* closestPairsByColor(scope: Scope, counts: boolean): Plan<ColorPairs> {
  const { kernel, labels } = scope.index.context.points;
  const { filter } = scope;
  const forest = yield* new Trees(scope, true).byRole();
  const palette = counts || forest.flat ? undefined : new Palette(forest);
  const tooMany = palette !== undefined && palette.pairs > MOST_COLOR_PAIRS;
  // Gaps may keep most colors from having a pair.
  if (tooMany && !kernel.gaps) throw tooManyColorPairs();
  const ceiling = palette && !tooMany ? shortDistance(kernel, forest, palette, scope) : filter.ceiling;
  const tables = yield* perform({
    kind: "tally",
    items: ceiling > 0 ? forest.tree.ids.length : 0,
    forest,
    filter: { ...filter, ceiling },
    expected: palette && !tooMany ? palette.pairs : 0,
    possible:
      counts || forest.band < 0
        ? Infinity
        : (labels.length * (labels.length + (filter.sameColor ? 1 : -1))) / 2,
  });
  const tally = ColorTally.of(kernel, tables);
  const list = new PairList();
  const open: number[] = [];
  tally.forEach((color, other, a, b, length) => {
    if (length === UNSEEN) open.push(color, other);
    else list.push(a, b, kernel.toDistance(length));
  });
  if (ceiling < filter.ceiling)
    palette?.forEachPair((color, other) => tally.countOf(color, other) === 0 && open.push(color, other));
  const colors = Int32Array.from(open);
  for (const { a, b, distance } of yield* perform({
    kind: "colorPairs",
    items: open.length / 2,
    forest,
    filter,
    colors,
  })) {
    for (let i = 0; i < a.length; i++) if (a[i] >= 0) list.push(a[i], b[i], distance[i]);
  }
  const { a, b, lengths, count } = list;
  list.sort(0, count);
  return {
    a: a.subarray(0, count),
    b: b.subarray(0, count),
    distance: lengths.subarray(0, count),
    countOf: (color, other) => tally.countOf(color, other),
  };
}

/** A ceiling under which there are about as many pairs as are worth a tally. */
function shortDistance(
  kernel: DistanceKernel,
  forest: PairForest,
  palette: Palette,
  { filter, index }: Scope,
): number {
  const size = forest.tree.ids.length;
  if (size < SMALL_COLOR * palette.size || palette.pairs === 0) return 0;
  const wanted = Math.max(FEW_PER_PAIR * palette.pairs, Math.min(MANY_PER_PAIR * palette.pairs, size));
  const page = new ShortestPairs(kernel).reset(Math.ceil(wanted / SAMPLED), filter.ceiling, filter.minimum);
  runSample(new PairJoin(kernel, forest, page), size);
  // Once most pairs repeat two colors, those that mingle have been met, and the rest keep apart.
  const { colors, labels } = index.context.points;
  const met = new Set<number>();
  for (let i = 0, count = page.endPage(); i < count; i++) {
    const [color, other] = [colors[page.pairs.a[i]], colors[page.pairs.b[i]]];
    met.add(Math.min(color, other) * labels.length + Math.max(color, other));
    if (i >= SAMPLED && 2 * met.size < i) return page.pairs.lengths[i];
  }
  return page.cutoff;
}

/** The colors of a forest's points, by the roles that each color's points have together. */
class Palette {
  readonly size: number;
  /** The number of pairs of colors that may have a pair of points. */
  readonly pairs: number;
  private readonly byRole: number[][] = [[], [], [], []];
  private readonly sameColor: boolean;

  constructor({ tree: { colors, nodes }, roots, sameColor }: PairForest) {
    let roles = new Int32Array(0);
    for (const [part, root] of roots.entries()) {
      const role = [EITHER, FIRST, SECOND][part];
      for (let i = nodes[4 * root]; i < nodes[4 * root + 1]; i++) {
        if (colors[i] >= roles.length) roles = grown(roles, 2 * colors[i] + 1);
        roles[colors[i]] |= role;
      }
    }
    for (const [color, role] of roles.entries()) if (role !== 0) this.byRole[role].push(color);
    const [, first, second, both] = this.byRole.map(({ length }) => length);
    this.sameColor = sameColor;
    this.size = first + second + both;
    this.pairs = first * second + both * (first + second + (both - 1) / 2 + +sameColor);
  }

  forEachPair(visit: (color: number, other: number) => void): void {
    const { byRole, sameColor } = this;
    for (const color of byRole[FIRST]) for (const other of byRole[SECOND]) visit(color, other);
    const both = byRole[EITHER];
    for (const color of both) for (const other of [...byRole[FIRST], ...byRole[SECOND]]) visit(color, other);
    for (let first = 0; first < both.length; first += TILE) {
      for (let i = first; i < both.length; i++) {
        for (let j = first; j < Math.min(first + TILE, i + +sameColor); j++) visit(both[i], both[j]);
      }
    }
  }
}
