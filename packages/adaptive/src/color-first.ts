/**
 * A second tree, for the ranges that the lists cannot settle.
 *
 * Neither index can tell beforehand what a range will cost it. So they race: they take turns of growing length
 * until one finishes, which costs a bounded multiple of the faster one's steps.
 */
import type { Collector, Context, Recipe } from "@crcp/core";
import { ClosestPair } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import {
  ColorFirstSearch,
  canOrient,
  type KdPart,
  KdTree,
  KdTreeBuilder,
  ORIENTED_LAYOUT,
  type OrientedPart,
  orientBoxes,
} from "@crcp/kd-tree/internal";
import type { Adaptive } from "./adaptive.js";

/** The lists have failed once a query takes this many steps, and so many more for each block that it meets. */
const FAIR_STEPS = 2048;
const FAIR_BLOCK_STEPS = 128;
/** The steps of the shorter turn in the first round. Each round's turns are `GROWTH` times the last's. */
const FIRST_TURN = 192;
const GROWTH = 4;
/** The index that won the last race has turns this many times as long. */
const LEAD = 8;
/** The tree gets faster as it proves bounds, so it keeps the lead for its first steps: this many for each point. */
const LEARNING_STEPS = 64;

export class ColorFirst {
  readonly recipe: Recipe<KdPart & OrientedPart>;
  private readonly serves: boolean;
  private opened: ColorFirstSearch | undefined = undefined;
  private listsLead = false;
  private learningSteps: number;

  constructor(
    private readonly context: Context,
    private readonly adaptive: Adaptive,
  ) {
    const { points, store, epsilon } = context;
    this.serves = canOrient(points.kernel);
    // Within 1 + ε an answer must not depend on earlier queries, or threads would give different pairs.
    this.learningSteps = epsilon === 0 ? LEARNING_STEPS * points.size : Infinity;
    this.recipe = {
      name: "color-first tree",
      layout: `${adaptive.treeRecipe.layout}, ${ORIENTED_LAYOUT}`,
      build() {
        store.checkRoom(points.byteLength + 4 * points.size, "the color-first tree");
        const builder = new KdTreeBuilder(points.kernel).load(points, points.size);
        const oriented = orientBoxes(builder.buildByColor(true));
        return { ...builder.toPart(), ...oriented };
      },
    };
  }

  /** The steps past which a query of the lists would likely have been faster on this tree. */
  fairSteps(region: Region): number {
    const { spans } = this.adaptive.open();
    return this.serves && !spans.isWindow(region)
      ? FAIR_STEPS + FAIR_BLOCK_STEPS * spans.blocks(region)
      : Infinity;
  }

  /** Whether the lists need more than those for the region's closest pair. */
  isWanted(region: Region): boolean {
    const { points, epsilon } = this.context;
    const steps = this.fairSteps(region);
    return (
      steps < Infinity && !this.adaptive.open().search(region, new ClosestPair(points.kernel, epsilon), steps)
    );
  }

  race(region: Region, collector: Collector): void {
    const lists = this.adaptive.open();
    const { listsLead } = this;
    for (let turn = FIRST_TURN; ; turn *= GROWTH) {
      if (lists.search(region, collector, collector.steps + (listsLead ? LEAD * turn : turn))) {
        this.listsLead ||= turn > FIRST_TURN && this.learningSteps <= 0;
        return;
      }
      if (turn === FIRST_TURN && this.fairSteps(region) === Infinity) {
        lists.search(region, collector, Infinity);
        return;
      }
      const tree = this.open();
      if (turn === FIRST_TURN) tree.aim(region);
      const before = collector.steps;
      const finished = tree.search(collector, before + (listsLead ? turn : LEAD * turn));
      this.learningSteps -= collector.steps - before;
      if (!finished) continue;
      this.listsLead = false;
      return;
    }
  }

  private open(): ColorFirstSearch {
    if (this.opened) return this.opened;
    const { points, store, epsilon } = this.context;
    const part = store.get(this.recipe);
    this.opened = new ColorFirstSearch(new KdTree(points.kernel, part), part, epsilon === 0);
    return this.opened;
  }
}
