/**
 * The closest pair of a few gathered points, from scratch.
 *
 * First a sweep: sort the points roughly along their widest axis, and compare each with those just
 * before it. That is linear where colors mingle. Where they do not it would be quadratic, so it
 * gives up after linear work, and the node-pair search finishes on a lazily split kd-tree. Should that
 * take as long as building a color-first tree would, such a tree takes over.
 */
import type { Collector } from "@crcp/core";
import { POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import type { DistanceKernel, PointSet, Region } from "@crcp/geometry/internal";
import { colorOf, KdTreeBuilder } from "./builder.js";
import { canOrient } from "./color-first/layout.js";
import { orientBoxes } from "./color-first/orient.js";
import { ColorFirstSearch } from "./color-first/search.js";
import { scattered } from "./halving.js";
import { type KdTree, MIXED } from "./kd-tree.js";
import { NodePairs } from "./node-pairs.js";

/** The sweep may make this many comparisons for each point passed, after a start of a few for every point. */
const COMPARISONS_PER_POINT = 16;
const HEAD_START = 3;
/** Up to this many points, trying every pair is the fastest. */
const FEW_POINTS = 20;
/** From this many points, a sample tells whether to group them by color. A clump is this share of their spread. */
const LEAST_GROUPED = 2048;
const SAMPLE = 128;
const CLUMP = 1 / 4;
/** The steps that a color-first tree costs to build and search: for each point, and to start. */
const COLOR_FIRST_STEPS = 4;
const COLOR_FIRST_START = 4096;

export class DirectSearch {
  /** @internal The gathered points: `clear`, then `reserve` and `add`. */
  readonly builder: KdTreeBuilder;
  private readonly tree: KdTree;
  private readonly nodePairs: NodePairs;
  private readonly orients: boolean;
  private readonly sample = new Int32Array(SAMPLE);
  private starts = new Int32Array(0);
  private cells = new Int32Array(0);
  private order = new Int32Array(0);

  constructor(private readonly kernel: DistanceKernel) {
    this.builder = new KdTreeBuilder(kernel);
    this.tree = this.builder.tree;
    this.nodePairs = new NodePairs(this.tree, undefined, this.builder);
    this.orients = canOrient(kernel);
  }

  /** Improves `best` by the points at the first `count` of these input positions. */
  solveAmong(points: PointSet, positions: ArrayLike<number>, count: number, best: Collector): void {
    const { builder } = this;
    let same = 1;
    while (same < count && points.colors[positions[same]] === points.colors[positions[0]]) same++;
    if (same >= count) return;
    builder.clear();
    builder.reserve(count);
    for (let i = 0; i < count; i++)
      builder.add(points.rows, positions[i], points.colors[positions[i]], positions[i]);
    this.solve(best);
  }

  /** Replaces the gathered points by those in a region, looking at every point. `solve` comes next. */
  filter(points: PointSet, region: Region, recoloring?: Recoloring): this {
    const { builder } = this;
    builder.clear();
    if (!recoloring && region.isBox && region.min.every((_, axis) => region.sides(axis) === 0))
      builder.load(points, points.size);
    else builder.addRun({ rows: points.rows, colors: points.colors }, 0, points.size, region, recoloring);
    return this;
  }

  /** Improves `best` by the gathered points. Returns false if it stopped because the steps passed the budget. */
  solve(best: Collector, budget: number = Infinity): boolean {
    const { tree } = this;
    if (tree.size <= FEW_POINTS) {
      this.tryAll(best);
      return true;
    }
    best.steps += tree.size;
    if (colorOf(tree.colors, 0, tree.size) !== MIXED) return true;
    this.builder.makeRoot();
    if (tree.size >= LEAST_GROUPED && this.colorsClump(best)) this.builder.groupColors();
    else if (this.sweep(best)) return true;
    const price = this.orients ? COLOR_FIRST_START + COLOR_FIRST_STEPS * tree.size : Infinity;
    const most = best.steps + 2 * price > budget ? budget : best.steps + price;
    const finished = this.nodePairs.search(best, undefined, most);
    best.steps += tree.nodeCount;
    if (finished || most === budget) return finished;
    best.steps += price;
    const oriented = orientBoxes(this.builder.buildByColor(false));
    return new ColorFirstSearch(tree, oriented, false).search(best, budget);
  }

  private tryAll(best: Collector): void {
    const { kernel } = this;
    const { rows, colors, ids, size } = this.tree;
    const { stride } = kernel;
    for (let a = 1; a < size; a++) {
      for (let b = 0; b < a; b++) {
        const key = kernel.comparable(rows, a * stride, b * stride, best.cutoff);
        if (+(key < best.cutoff) & +(colors[a] !== colors[b])) best.offer(ids[a], ids[b], key);
      }
    }
    best.steps += (size * size) >> (POINTS_PER_STEP_BITS + 1);
  }

  /**
   * Whether a sample shows a few colors, each in a clump of its own, as short tracks are. One pass then does what
   * many cuts in space would. The sample's pairs also give `best` a first limit.
   */
  private colorsClump(best: Collector): boolean {
    const { kernel, sample } = this;
    const { rows, colors, ids, size } = this.tree;
    const { stride } = kernel;
    let count = 0;
    let inside = 0;
    let across = 0;
    for (let i = 0, last = 0; i < SAMPLE; i++) {
      const point = scattered(i, size);
      let known = 0;
      while (known < count && colors[sample[known]] !== colors[point]) known++;
      if (known < count)
        inside += kernel.toDistance(kernel.comparable(rows, point * stride, sample[known] * stride));
      else sample[count++] = point;
      across += kernel.toDistance(kernel.comparable(rows, point * stride, last * stride));
      last = point;
    }
    const isClumped = inside / (SAMPLE - count) < (CLUMP * across) / SAMPLE && across < Infinity;
    if (!isClumped || 2 * count > SAMPLE || count * count > size) return false;
    for (let a = 1; a < count; a++) {
      for (let b = 0; b < a; b++) {
        const key = kernel.comparable(rows, sample[a] * stride, sample[b] * stride, best.cutoff);
        if (key < best.cutoff) best.offer(ids[sample[a]], ids[sample[b]], key);
      }
    }
    return true;
  }

  private sweep(best: Collector): boolean {
    const { tree, kernel } = this;
    const { rows, colors, ids, boxes, size } = tree;
    const { stride } = kernel;
    const axis = tree.widestAxis(0);
    const scale = (size - 1) / (boxes[stride + axis] - boxes[axis]);
    if (!(scale < Infinity)) return false;
    this.sortIntoCells(axis, scale);
    const { starts, cells, order } = this;
    // Points within `reach` of each other are at most this many cells apart.
    let span = Math.min(size, kernel.plainReach(axis, best.limit) * scale + 1.001) | 0;
    let comparisons = 0;
    let i = 1;
    // The points from `run` to `i` have one color, so they need no comparison.
    for (let run = 0; i < size && comparisons <= HEAD_START * size + COMPARISONS_PER_POINT * i; i++) {
      const a = order[i];
      run += (i - run) & -+(colors[a] !== colors[order[i - 1]]);
      let from = starts[Math.max(0, cells[a] - span)];
      for (let j = run - 1; j >= from; j--, comparisons++) {
        const b = order[j];
        const key = kernel.comparable(rows, a * stride, b * stride, best.cutoff);
        if (+(key < best.cutoff) & +(colors[a] !== colors[b])) {
          best.offer(ids[a], ids[b], key);
          span = Math.min(size, kernel.plainReach(axis, best.limit) * scale + 1.001) | 0;
          from = starts[Math.max(0, cells[a] - span)];
        }
      }
    }
    best.steps += comparisons >> POINTS_PER_STEP_BITS;
    return i === size && kernel.boundByImages(boxes, 0, 0) >= best.limit;
  }

  /** A counting sort into as many equal cells as there are points. */
  private sortIntoCells(axis: number, scale: number): void {
    const { rows, boxes, size, ids } = this.tree;
    const { stride } = this.kernel;
    if (this.order.length < size) {
      this.starts = new Int32Array(ids.length);
      this.cells = new Int32Array(ids.length);
      this.order = new Int32Array(ids.length);
    }
    const { starts, cells, order } = this;
    const origin = boxes[axis];
    starts.fill(0, 0, size);
    for (let i = 0; i < size; i++) {
      const cell = ((rows[i * stride + axis] - origin) * scale) | 0;
      cells[i] = cell;
      starts[cell]++;
    }
    for (let cell = 1; cell < size; cell++) starts[cell] += starts[cell - 1];
    for (let i = 0; i < size; i++) order[--starts[cells[i]]] = i;
  }
}
