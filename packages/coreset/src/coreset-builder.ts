/**
 * What every way to build a coreset shares.
 *
 * Each point has two keys (u, v), a range is u ≥ U, v ≥ V, and a pair lies in it when its corner
 * (min u, min v) does. The points come by falling u. A method pairs each with points before it, by
 * falling corner, and keeps the pairs that beat the staircase. The staircase's history is the coreset.
 */
import type { Context } from "@crcp/core";
import { grown } from "@crcp/core/internal";
import { LimitError } from "@crcp/geometry";
import { type DistanceKernel, msg, option, type PointSet } from "@crcp/geometry/internal";
import { Staircase } from "./staircase.js";
import { buildHistory, CORNER_U, CORNER_V, DEATH, type HistoryPart, RECORD } from "./step-history.js";

export interface CoresetShape {
  /** What to call the coreset in an error. */
  readonly name: string;
  /** The most points in one run, and the number of levels. */
  readonly capacity: number;
  readonly levelCount: number;
  /** The row axis along which the points are in order, or −1. */
  readonly axis: number;
  /** Whether levels never fall along a run, as in a slab. */
  readonly rising: boolean;
}

export type KeptPairs = HistoryPart & {
  /** Each pair's end that came first. With rising levels it is the one at the corner's v, and this is empty. */
  partners: Int32Array;
};

export type Rows = Pick<PointSet, "rows" | "colors">;

/** Offsets into the records must fit a 32-bit integer. */
const MOST_PAIRS = 2 ** 28;

export abstract class CoresetBuilder {
  /** The caller fills these before each run, by falling u: input positions, both keys, and levels. */
  readonly ids: Int32Array;
  readonly u: Int32Array;
  readonly v: Int32Array;
  /** A level is a rank of v that points with equal coordinates share. */
  readonly levels: Int32Array;
  readonly rows: Float64Array;
  readonly colors: Int32Array;
  /** The number of pairs kept in all runs. */
  kept = 0;
  protected readonly kernel: DistanceKernel;
  protected readonly stairs: Staircase;
  private records: Int32Array;
  private partners: Int32Array;

  /** @param factor By how much a pair must beat the staircase. */
  constructor(
    protected readonly context: Context,
    protected readonly shape: CoresetShape,
    factor: number,
  ) {
    const { capacity } = shape;
    this.kernel = context.points.kernel;
    this.ids = new Int32Array(capacity);
    this.u = new Int32Array(capacity);
    this.v = new Int32Array(capacity);
    this.levels = new Int32Array(capacity);
    this.colors = new Int32Array(capacity);
    this.rows = new Float64Array(capacity * this.kernel.stride);
    // Room that is never written costs no memory, and two pairs a point are mostly enough.
    const room = 2 * context.points.size + 16;
    this.records = new Int32Array(RECORD * room);
    this.partners = new Int32Array(shape.rising ? 0 : room);
    this.stairs = new Staircase(this.kernel, shape.levelCount, factor, context.epsilon === 0);
  }

  /** Adds the coreset of the first `count` points. Their rows and colors are those at `positions` in `source`. */
  run(count: number, source: Rows = this.context.points, positions: Int32Array = this.ids): void {
    const { stairs } = this;
    this.load(count, source, positions);
    this.pairUp(count);
    while (stairs.below[stairs.top] >= 0)
      this.records[stairs.removeBelow(stairs.top) * RECORD + DEATH] = this.kept;
  }

  /** The pairs of all runs. */
  finish(): KeptPairs {
    const { records, partners, kept } = this;
    return { ...buildHistory(records.slice(0, kept * RECORD)), partners: partners.slice(0, kept) };
  }

  /** Calls `keep` for the pairs of the coreset, by their later end and then by falling level. */
  protected abstract pairUp(count: number): void;

  /**
   * Makes the pair of `a` and the earlier point `b` a step, and pushes off the steps that it beats.
   * @param above The lowest step above `level`.
   */
  protected keep(a: number, b: number, length: number, level: number, above: number): void {
    const { stairs, ids } = this;
    const pair = this.kept++;
    const at = pair * RECORD;
    if (at === this.records.length) this.grow();
    const { records } = this;
    records[at + CORNER_U] = this.u[a];
    records[at + CORNER_V] = Math.min(this.v[a], this.v[b]);
    if (!this.shape.rising) this.partners[pair] = ids[b];
    while (stairs.below[above] >= 0 && stairs.isReplacedBy(stairs.below[above], length, ids[a], ids[b])) {
      records[stairs.removeBelow(above) * RECORD + DEATH] = pair;
    }
    stairs.insertBelow(above, level, pair, length, ids[a], ids[b]);
  }

  private load(count: number, source: Rows, positions: Int32Array): void {
    const { rows, colors } = this;
    const { stride } = this.kernel;
    const { rows: allRows, colors: allColors } = source;
    // A loop this short lets the processor wait for many cache misses at once.
    for (let axis = 0; axis < stride; axis += 2) {
      const next = Math.min(axis + 1, stride - 1);
      for (let i = 0, to = 0; i < count; i++, to += stride) {
        const from = positions[i] * stride;
        rows[to + axis] = allRows[from + axis];
        rows[to + next] = allRows[from + next];
      }
    }
    for (let i = 0; i < count; i++) colors[i] = allColors[positions[i]];
  }

  private grow(): void {
    const { records, partners } = this;
    this.context.store.checkRoom(records.byteLength + partners.byteLength, this.shape.name);
    if (this.kept > MOST_PAIRS)
      throw new LimitError(msg`${this.shape.name} has over ${MOST_PAIRS} pairs; raise ${option("epsilon")}`);
    const room = Math.ceil(this.kept * 1.5);
    this.records = grown(records, RECORD * room);
    if (!this.shape.rising) this.partners = grown(partners, room);
  }
}
