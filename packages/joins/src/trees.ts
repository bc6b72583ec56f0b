/** Finds or builds the trees that a whole table searches, and no others. */
import type { Context } from "@crcp/core";
import { EITHER, type Ends, FIRST, type PairFilter, roleOf } from "@crcp/core/internal";
import type { DistanceKernel, Region } from "@crcp/geometry/internal";
import { type KdPart, type KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";
import { type Band, bandOf, leafOf } from "./band.js";
import type { End, Forest, PairForest } from "./forest.js";
import { countingTo, type Points, sortIntoGroups } from "./groups.js";
import { allocate } from "./memory.js";
import { graft, unsplitUnder } from "./subtrees.js";
import { type Plan, perform } from "./tasks.js";

/** A smaller share of the points is searched faster in a tree of its own, even with the time to build it. */
const DENSE = 1 / 4;
const SAMPLES = 512;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Threads share the build of a tree of at least this many points, in subtrees of at most this share of them. */
const LEAST_SHARED = 2 ** 14;
const GRAIN = 1 / 16;

/** What a table needs of an index. */
export interface Indexed {
  readonly context: Context;
  readonly settings: { structure: string };
  /** The tree of all the points, if there is one. With `build`, it is built, or taken as given, if it fits. */
  tree(build: boolean | KdPart): KdTree | undefined;
  /** A new builder with the region's points. */
  gather(region: Region): KdTreeBuilder;
}

/** What a table is asked about. */
export interface Scope {
  readonly index: Indexed;
  readonly region: Region;
  readonly filter: PairFilter;
  /** Whether other threads will work the plan's tasks too. */
  readonly shared: boolean;
}

export class Trees {
  /** The points in the region. */
  readonly points: Points;
  private readonly kernel: DistanceKernel;
  readonly band: Band | undefined;
  private readonly flat: boolean;
  private whole: Forest | undefined = undefined;

  /** @param closed Whether both ends of every pair lie in the region. */
  constructor(
    private readonly scope: Scope,
    closed: boolean,
  ) {
    const { index, region } = scope;
    const isBruteForce = index.settings.structure === "brute-force";
    this.kernel = index.context.points.kernel;
    this.points = isEverywhere(region) ? index.context.points : index.gather(region).tree;
    this.band = closed && !isBruteForce ? bandOf(this.kernel, this.points.rows, this.points.size) : undefined;
    this.flat = isBruteForce || this.band !== undefined;
  }

  /**
   * One tree that holds the points with a role.
   * @param worthTree Whether the search is long enough to pay for a tree of just those, if they are few.
   */
  *having(role: number, worthTree: boolean = true): Plan<End> {
    const { filter } = this.scope;
    if (!restricts(filter, role)) return { ...(yield* this.all()), role: 0 };
    if ((!worthTree && !this.flat) || this.shareOf(role) >= DENSE) return { ...(yield* this.all()), role };
    return {
      ...(yield* this.grouped(1, (color, id) => (roleOf(filter, color, id) & role ? 0 : -1))),
      role: 0,
    };
  }

  *byRole(): Plan<PairForest> {
    const { filter } = this.scope;
    const { colorRoles, pointRoles, sameColor } = filter;
    if (!colorRoles && !pointRoles) return { ...(yield* this.all()), sameColor };
    const forest = yield* this.grouped(3, (color, id) => {
      const role = roleOf(filter, color, id);
      return role === EITHER ? 0 : role === 0 ? -1 : role === FIRST ? 1 : 2;
    });
    return { ...forest, sameColor };
  }

  /** A tree for each group. `groupOf` gives −1 for a point that is in none. */
  *grouped(count: number, groupOf: (color: number, id: number) => number): Plan<Forest> {
    const groups = groupsOf(this.points, groupOf);
    const { builder, roots } = sortIntoGroups(
      this.points,
      groups,
      count,
      (size) => this.builderFor(size),
      this.band?.order,
    );
    if (!this.flat) for (const root of roots) builder.splitAll(root);
    return yield* this.finish(builder, roots);
  }

  private *all(): Plan<Forest> {
    const { band, kernel, points } = this;
    if (band && !band.order && !points.ids && !kernel.cell) {
      this.whole ??= {
        tree: leafOf(kernel, points, countingTo(points.size)),
        roots: Int32Array.of(0),
        flat: true,
        band: band.axis,
      };
    }
    this.whole ??= yield* this.flat || this.points.ids ? this.grouped(1, () => 0) : this.main();
    return this.whole;
  }

  /** The index's own tree, which it keeps if it has room. */
  private *main(): Plan<Forest> {
    const { index, shared } = this.scope;
    const roots = Int32Array.of(0);
    const kept = index.tree(!shared);
    if (kept) return { tree: partOf(kept), roots, flat: false, band: -1 };
    const builder = this.builderFor(this.points.size);
    builder.buildFrom(this.points, this.points.size, true);
    const forest = yield* this.finish(builder, roots);
    index.tree(forest.tree);
    return forest;
  }

  private builderFor(size: number): KdTreeBuilder {
    const { shared } = this.scope;
    const builder = new KdTreeBuilder(this.kernel, shared && size >= LEAST_SHARED ? GRAIN * size : 0);
    const { tree } = builder;
    tree.rows = allocate(Float64Array, size * this.kernel.stride, shared);
    tree.colors = allocate(Int32Array, size, shared);
    tree.ids = allocate(Int32Array, size, shared);
    return builder;
  }

  /** Has the nodes split that the builder has left. */
  private *finish(builder: KdTreeBuilder, roots: Int32Array): Plan<Forest> {
    const { flat, band } = this;
    let tree = builder.toPart();
    if (this.scope.shared && !flat) {
      const nodes = unsplitUnder(builder.tree, roots);
      const runs = yield* perform({ kind: "split", items: nodes.length, tree, nodes });
      tree = graft(this.kernel, tree, roots, runs.flat());
    }
    return { tree, roots, flat, band: band?.axis ?? -1 };
  }

  /** About the share of the points that have a role. Steps of the golden ratio fall in with no period of the input. */
  private shareOf(role: number): number {
    const { colors, ids, size } = this.points;
    let count = 0;
    for (let i = 0; i < SAMPLES && size > 0; i++) {
      const at = Math.floor(((i * GOLDEN) % 1) * size);
      count += +((roleOf(this.scope.filter, colors[at], ids ? ids[at] : at) & role) !== 0);
    }
    return count / SAMPLES;
  }
}

export function isEverywhere(region: Region): boolean {
  return region.isBox && region.min.every((low, axis) => low === -Infinity && region.max[axis] === Infinity);
}

/** Just the arrays of a tree, which can go to another thread. */
function partOf({ rows, colors, ids, boxes, nodes, leastIds, scales }: KdTree): KdPart {
  return { rows, colors, ids, boxes, nodes, leastIds, scales };
}

/** Whether some color or point lacks a role. */
function restricts({ colorRoles, pointRoles }: Ends, role: number): boolean {
  return [colorRoles, pointRoles].some((roles) => roles?.includes(0) || roles?.includes(EITHER ^ role));
}

function groupsOf({ colors, ids, size }: Points, groupOf: (color: number, id: number) => number): Int32Array {
  const groups = new Int32Array(size);
  for (let i = 0; i < size; i++) groups[i] = groupOf(colors[i], ids ? ids[i] : i);
  return groups;
}
