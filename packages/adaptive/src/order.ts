/**
 * A copy of the points in order along one axis, so that a slice of them is one run of memory.
 *
 * A window in time often comes with a part of the map. So along a third or later axis each point also has
 * a word for its place on the first two, and a run is sifted without reading its rows.
 */
import type { Context, Recipe } from "@crcp/core";
import { DROPPED, pick, type Recoloring } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import type { KdTreeBuilder } from "@crcp/kd-tree/internal";
import { RankAxis, ranksRecipe } from "@crcp/range-tree/internal";
import { GUARDS, scaleOf, WORDS_LAYOUT, Words } from "./words.js";

export type OrderPart = {
  rows: Float64Array;
  colors: Int32Array;
  /** Empty along the first two axes. */
  words: Int32Array;
  /** An origin and a scale for each of those two. */
  frame: Float64Array;
};

const MAP_AXES = 2;
const SIFTED_AT_ONCE = 4096;

export function orderRecipe(context: Context, axis: number): Recipe<OrderPart> {
  const ranks = ranksRecipe(context, axis);
  return {
    name: `order ${axis}`,
    layout: `rows and colors by rank, ${WORDS_LAYOUT}`,
    needs: [ranks],
    build(): OrderPart {
      const { points, store } = context;
      const { stride } = points.kernel;
      store.checkRoom(points.byteLength, `the order along axis ${axis}`);
      const { order } = store.get(ranks);
      const rows = pickRows(points.rows, stride, order);
      const mapped = axis >= MAP_AXES;
      const frame = Float64Array.from(mapped ? [0, 1].flatMap((each) => frameOf(rows, stride, each)) : []);
      const words = mapped ? wordsOf(rows, stride, frame) : new Int32Array(0);
      return { rows, colors: pick(points.colors, order), words, frame };
    },
  };
}

function pickRows(from: Float64Array, stride: number, order: Int32Array): Float64Array {
  const rows = new Float64Array(from.length);
  for (let rank = 0; rank < order.length; rank++) {
    for (let i = 0; i < stride; i++) rows[rank * stride + i] = from[order[rank] * stride + i];
  }
  return rows;
}

function frameOf(rows: Float64Array, stride: number, axis: number): number[] {
  let min = rows[axis] ?? 0;
  let max = min;
  for (let at = axis; at < rows.length; at += stride) {
    if (rows[at] < min) min = rows[at];
    if (rows[at] > max) max = rows[at];
  }
  return [min, scaleOf(max - min)];
}

function wordsOf(rows: Float64Array, stride: number, frame: Float64Array): Int32Array {
  const words = new Int32Array(rows.length / stride);
  const packed = new Words(MAP_AXES, frame);
  for (let i = 0; i < words.length; i++) packed.write(0, rows, i * stride, i * stride, words, i);
  return words;
}

export class Order {
  readonly ranks: RankAxis;
  private readonly points: { rows: Float64Array; colors: Int32Array; ids: Int32Array };
  private readonly words: Int32Array;
  private readonly packed: Words;
  private readonly stride: number;
  private readonly hits: Int32Array;

  constructor(
    context: Context,
    private readonly axis: number,
    { rows, colors, words, frame }: OrderPart,
  ) {
    this.ranks = new RankAxis(context.store.get(ranksRecipe(context, axis)));
    this.points = { rows, colors, ids: this.ranks.order };
    this.words = words;
    this.packed = new Words(MAP_AXES, frame);
    this.hits = new Int32Array(Math.min(words.length, SIFTED_AT_ONCE));
    this.stride = context.points.kernel.stride;
  }

  /** Adds the region's points to a builder, given the ranks `[start, end)` that its bounds on this axis leave. */
  gather(
    start: number,
    end: number,
    region: Region,
    recoloring: Recoloring | undefined,
    into: KdTreeBuilder,
  ): void {
    let isSlab = region.isBox;
    for (let other = 0; other < region.dims; other++)
      isSlab &&= other === this.axis || region.sides(other) === 0;
    if (isSlab || this.axis < MAP_AXES) {
      into.addRun(this.points, start, end, isSlab ? undefined : region, recoloring);
      return;
    }
    if (!this.packed.aim(0, region)) return;
    const { rows, colors, ids } = this.points;
    const { hits } = this;
    for (let first = start; first < end; first += hits.length) {
      const count = this.listHits(first, Math.min(end, first + hits.length));
      into.reserve(count);
      for (let hit = 0; hit < count; hit++) {
        const i = hits[hit];
        const color = recoloring ? recoloring.of(colors[i], ids[i]) : colors[i];
        if (region.holds(rows, i * this.stride) && color !== DROPPED) into.add(rows, i, color, ids[i]);
      }
    }
  }

  /** The hits' rows are scattered. Listing them first lets the processor fetch many at once. */
  private listHits(start: number, end: number): number {
    const { words, hits } = this;
    const sides = this.packed.sides[0];
    let count = 0;
    for (let i = start; i < end; i++) if (((words[i] - sides) & GUARDS) === GUARDS) hits[count++] = i;
    return count;
  }
}
