/**
 * A *pass* is one search for bichromatic pairs, under a recoloring. The main index recolors as it searches.
 * Once the steps that this costs exceed the cost of building one, a pass gets an index of just its own points.
 */
import {
  DROPPED,
  type Ends,
  POINTS_PER_STEP_BITS,
  Recoloring,
  type Restriction,
  Store,
} from "@crcp/core/internal";
import { PointSet } from "@crcp/geometry/internal";
import { BuildBudget, PART_PRICE } from "./build-budget.js";
import { PointIndex } from "./point-index.js";

export class Pass {
  readonly recoloring: Recoloring;
  own: PointIndex | undefined = undefined;
  /** At first it holds the cost of counting the points that are kept, and then that of their index. */
  readonly budget: BuildBudget;
  private size = -1;

  /** @param unread Selections that may change. A pass that has any never gets an index. */
  constructor(
    private readonly whole: PointIndex,
    readonly ends: Ends,
    unread?: readonly Restriction[],
  ) {
    this.recoloring = new Recoloring(ends, unread);
    this.budget = new BuildBudget(unread ? Infinity : whole.context.points.size >> POINTS_PER_STEP_BITS);
  }

  /** Whether the index of its own has been paid for. */
  get isDue(): boolean {
    if (!this.budget.isDue) return false;
    this.count();
    return this.budget.isDue;
  }

  /** About the memory that the index of its own takes: the points, and less than twice as much again. */
  get bytes(): number {
    return 3 * this.pointBytes;
  }

  /** What an index must apply as it searches. The pass's own is recolored already. */
  recoloringFor(index: PointIndex): Recoloring | undefined {
    return index === this.whole ? this.recoloring : undefined;
  }

  /** @param lazy Whether to build only what its queries turn out to need. */
  buy(lazy: boolean): void {
    const { context, settings } = this.whole;
    const store = new Store(this.pointBytes, context.store.maxBytes, context.store);
    const { points, positions } = this.keptPoints();
    try {
      this.own = new PointIndex({ ...context, points, store }, { ...settings, lazy }, positions).start();
    } catch (error) {
      store.release();
      throw error;
    }
  }

  private get pointBytes(): number {
    return this.count() * (8 * this.whole.context.points.kernel.stride + 8);
  }

  private count(): number {
    if (this.size >= 0) return this.size;
    const { colors } = this.whole.context.points;
    let size = 0;
    for (let i = 0; i < colors.length; i++) size += +(this.recoloring.roleOf(colors[i], i) !== 0);
    this.budget.owed += PART_PRICE * size;
    this.size = size;
    return size;
  }

  private keptPoints(): { points: PointSet; positions: Int32Array } {
    const whole = this.whole.context.points;
    const { stride } = whole.kernel;
    const size = this.count();
    const positions = new Int32Array(size);
    const colors = new Int32Array(size);
    const rows = new Float64Array(size * stride);
    for (let i = 0, to = 0; to < size; i++) {
      // A dropped point is written too, and overwritten by the next.
      positions[to] = i;
      colors[to] = this.recoloring.of(whole.colors[i], i);
      for (let axis = 0; axis < stride; axis++) rows[to * stride + axis] = whole.rows[i * stride + axis];
      to += +(colors[to] !== DROPPED);
    }
    return { points: new PointSet(whole.kernel, rows, colors, []), positions };
  }
}
