/** Strips, slabs, quadrants and 2-boxes are one problem: a range with two sides. */
import type { Context, Recipe } from "@crcp/core";
import { HIGH, LOW, type Region } from "@crcp/geometry/internal";
import { crossRecipe, ranksRecipe } from "@crcp/range-tree/internal";
import type { CoresetMethod } from "./methods.js";
import {
  buildCoresets,
  type CoresetPart,
  coresetLayout,
  firstOfTies,
  NodeCoresets,
} from "./node-coresets.js";
import type { TreeOrder } from "./tree-order.js";

/** The two sides that a coreset answers. A side is numbered `2 · axis`, plus 1 if it bounds from above. */
export class Orientation {
  readonly uAxis: number;
  readonly vAxis: number;
  readonly flipsU: boolean;
  readonly flipsV: boolean;
  readonly name: string;

  /** A slab names its low side first. */
  constructor(uSide: number, vSide: number) {
    this.uAxis = uSide >> 1;
    this.vAxis = vSide >> 1;
    this.flipsU = uSide % 2 === 1;
    this.flipsV = vSide % 2 === 1;
    this.name = [uSide, vSide].map((side) => `${side % 2 ? "max" : "min"}[${side >> 1}]`).join(" ");
  }

  static slab(axis: number): Orientation {
    return new Orientation(2 * axis, 2 * axis + 1);
  }

  get isSlab(): boolean {
    return this.uAxis === this.vAxis;
  }
}

/** The bounded sides of a region, in words. */
export function describeSides(region: Region): string {
  const names: string[] = [];
  for (let axis = 0; axis < region.dims; axis++) {
    if (region.sides(axis) & LOW) names.push(`min[${axis}]`);
    if (region.sides(axis) & HIGH) names.push(`max[${axis}]`);
  }
  return names.join(", ");
}

/** The coresets of one orientation for every node of height `bits` in the range tree on `treeAxis`. */
export class TreeLevel {
  readonly recipe: Recipe<CoresetPart>;
  private coresets: NodeCoresets | undefined = undefined;

  constructor(
    private readonly context: Context,
    method: CoresetMethod,
    treeOrder: TreeOrder,
    private readonly orientation: Orientation,
    treeAxis: number,
    bits: number,
  ) {
    const { store } = context;
    const { uAxis, vAxis, flipsU, flipsV, isSlab } = orientation;
    const name = `coresets ${orientation.name} in tree ${treeAxis} level ${bits}`;
    const [u, v] = [ranksRecipe(context, uAxis), ranksRecipe(context, vAxis)];
    const tree = ranksRecipe(context, treeAxis);
    const places = crossRecipe(context, uAxis, treeAxis);
    const across = isSlab ? undefined : crossRecipe(context, uAxis, vAxis);
    this.recipe = {
      name,
      layout: coresetLayout(context),
      needs: across ? [u, v, tree, places, across] : [u, tree, places],
      build: (): CoresetPart => {
        const { order } = store.get(u);
        const ties = firstOfTies(store.get(v).sorted);
        const space = { order, flipsU, flipsV, ties, across: across && store.get(across).ranks, axis: uAxis };
        const nodes = { bits, order: store.get(tree).order, places: store.get(places).ranks };
        return treeOrder.lend(this.recipe, treeAxis, (points) =>
          buildCoresets(context, method, name, space, { ...nodes, points }),
        );
      },
    };
    treeOrder.levels.push(this.recipe);
  }

  /** Builds the level if it is not built. */
  get(): NodeCoresets {
    if (this.coresets) return this.coresets;
    const { context, orientation } = this;
    const { order } = context.store.get(ranksRecipe(context, orientation.uAxis));
    this.coresets = new NodeCoresets(
      context.store.get(this.recipe),
      order,
      orientation.flipsU,
      orientation.flipsV,
    );
    return this.coresets;
  }

  /** Looks in a node for the lightest pair within the ranks `[start, end)` of the orientation's sides. */
  find(node: number, start: Int32Array, end: Int32Array): boolean {
    const { uAxis, vAxis, flipsU, flipsV } = this.orientation;
    return this.get().find(node, flipsU ? end[uAxis] : start[uAxis], flipsV ? end[vAxis] : start[vAxis]);
  }
}
