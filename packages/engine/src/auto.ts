/**
 * `structure: "auto"`: the adaptive index, with a head start before the paper's structure for the box's
 * shape, if that is built. Whatever is not built has a build budget: the adaptive index itself if it is
 * lazy, the order along each axis, the color-first tree, and the paper's structures.
 */
import { Adaptive, ColorFirst, ThinSlices } from "@crcp/adaptive/internal";
import type { Collector, Context, Recipe, Structure } from "@crcp/core";
import { type ClosestPair, POINTS_PER_STEP_BITS, type Recoloring } from "@crcp/core/internal";
import type { Region } from "@crcp/geometry/internal";
import { BuildBudget, LONG_BATCH, PART_PRICE, SCANS_PER_TREE } from "./build-budget.js";
import { Routes } from "./routes.js";
import { Scratch } from "./scratch.js";
import type { Settings } from "./settings.js";
import type { Strategy } from "./strategy.js";

/** A query of no more steps than this has lost none. */
const FEW_STEPS = 192;
/** The price of an order, in steps for each point. */
const ORDER_PRICE = 3;
/** That of the color-first tree. */
const COLOR_FIRST_PRICE = 6;
/** A query that takes its slice counts about this many times the steps guessed for it. */
const SLICE_STEPS = 2;

export class Auto implements Strategy {
  answeredBy = "adaptive";
  readonly skipsOversized = true;
  readonly recolors = true;
  readonly adaptive: Adaptive;
  weight = 1;
  private readonly treeBudget = new BuildBudget(0);
  private readonly listsBudget: BuildBudget;
  private readonly orderBudgets: BuildBudget[];
  private readonly colorFirst: ColorFirst;
  private readonly colorFirstBudget: BuildBudget;
  private readonly routes: Routes;
  // What is built, as of one version of the store. Most exact indexes have no route, and are spared the lookup.
  private listsBuilt = false;
  private colorFirstBuilt = false;
  private routed = false;
  private version = -1;
  private thinSlices: ThinSlices | undefined = undefined;
  private scratch: Scratch | undefined = undefined;

  constructor(
    private readonly context: Context,
    settings: Settings,
  ) {
    const { size } = context.points;
    this.adaptive = new Adaptive(context);
    this.listsBudget = new BuildBudget(PART_PRICE * size);
    // The tree does not cut an axis that only filters, so the first costly window on it pays for its order.
    this.orderBudgets = this.adaptive.slices.recipes.map(
      (_, axis) => new BuildBudget(context.points.kernel.onlyFilters(axis) ? 1 : ORDER_PRICE * size),
    );
    this.colorFirst = new ColorFirst(context, this.adaptive);
    this.colorFirstBudget = new BuildBudget(COLOR_FIRST_PRICE * size);
    this.routes = new Routes(context, settings);
  }

  plan(region?: Region): Recipe[][] {
    const lists = [this.adaptive.listsRecipe];
    if (!region) return [lists];
    const route = this.routes.get(region);
    // With ε the paper's structure bounds the worst case alone, so then orders would only add to its size.
    if (route && this.context.epsilon > 0) return [lists, route.recipes];
    const orders = this.adaptive.slices.recipes
      .filter((_, axis) => region.sides(axis) !== 0)
      .map((order) => [order]);
    const groups: Recipe[][] = [lists, ...orders];
    // An exact slab is only tried, so one that has failed is not tried again.
    if (route && route.budget.owed < Infinity) groups.push(route.recipes);
    this.refresh();
    if (this.listsBuilt && !this.colorFirstBuilt && this.colorFirst.isWanted(region))
      groups.push([this.colorFirst.recipe]);
    return groups;
  }

  /** One axis that only filters, as time does, is there for windows. Of several, each order waits for its first. */
  essentials(): Recipe[] {
    const [lists, ...orders] = this.adaptive.essentials();
    return orders.length === 1 ? [lists, ...orders] : [lists];
  }

  recipes(): Recipe[] {
    return [...this.adaptive.plan(), this.colorFirst.recipe, ...this.routes.recipes()];
  }

  ready(region: Region, count: number): void {
    // In a short exact batch the lists can still be bought midway, and often the tree alone is enough.
    if (count >= LONG_BATCH || this.context.epsilon > 0) this.readyLists(count);
    else if (count >= SCANS_PER_TREE && this.treeBudget.isDue)
      this.treeBudget.buy(this.context, [this.adaptive.treeRecipe]);
    const route = this.routes.get(region);
    if (route && !route.built && route.budget.isDue)
      route.budget.buy(this.context, route.recipes, route.mostSteps);
  }

  closest(region: Region, best: ClosestPair, tolerant: boolean, recoloring?: Recoloring): void {
    this.refresh();
    // The paper's structures know neither of these.
    const plain = !recoloring && best.minimum === 0;
    const route = plain && this.routed ? this.routes.get(region) : null;
    if (route?.built) {
      this.answeredBy = "adaptive";
      if (this.listsBuilt && this.finishesEarly(region, best, route.headStart)) return;
      this.answeredBy = route.name;
      if (handOver(route.structure, region, best, tolerant || this.context.epsilon === 0)) return;
    }
    this.enumerate(region, best, recoloring);
    if (plain && this.listsBuilt && best.steps > FEW_STEPS && this.weight > 0)
      this.chargeRoute(region, best.steps);
  }

  enumerate(region: Region, collector: Collector, recoloring?: Recoloring): void {
    this.refresh();
    if (!this.listsBuilt && this.weight > 0) this.readyLists(1);
    if (this.listsBuilt) {
      this.answeredBy = "adaptive";
      if (this.colorFirstBuilt && !recoloring) this.colorFirst.race(region, collector);
      else this.adaptive.open().search(region, collector, Infinity, recoloring);
      if (2 * collector.steps <= FEW_STEPS || this.weight === 0) return;
      const fair = recoloring ? Infinity : this.colorFirst.fairSteps(region);
      this.chargeOrder(region, Math.min(collector.steps, fair));
      if (!this.colorFirstBuilt && collector.steps > fair)
        this.chargeColorFirst(region, collector.steps - fair);
      return;
    }
    this.answeredBy = "scratch";
    this.scratch ??= new Scratch(this.context, this.adaptive);
    this.scratch.search(region, collector, recoloring);
    this.listsBudget.lose(this.weight * collector.steps);
  }

  /** Tries the cheap means, for a bounded number of steps, before one of the paper's structures. */
  private finishesEarly(region: Region, best: ClosestPair, headStart: number): boolean {
    const lists = this.adaptive.open();
    this.thinSlices ??= new ThinSlices(this.context, lists.spans);
    return (
      (headStart > 0 && this.thinSlices.search(region, best)) ||
      lists.search(region, best, best.steps + headStart)
    );
  }

  /** Takes note of what has been built since the last look, by whomever. */
  private refresh(): void {
    const { store } = this.context;
    if (this.version === store.version) return;
    this.version = store.version;
    this.listsBuilt = store.has(this.adaptive.listsRecipe);
    this.colorFirstBuilt = store.has(this.colorFirst.recipe);
    this.routed = store.parts.size > 0 && this.routes.recipes().some((recipe) => store.has(recipe));
    if (this.listsBuilt) this.scratch = undefined;
  }

  private chargeRoute(region: Region, steps: number): void {
    const route = this.routes.get(region);
    if (!route || route.built) return;
    route.budget.lose(this.weight * (steps - Math.max(FEW_STEPS, 2 * route.headStart)));
    if (route.budget.isDue) route.budget.buy(this.context, route.recipes, route.mostSteps);
  }

  private chargeColorFirst(region: Region, steps: number): void {
    const { context, colorFirst, colorFirstBudget: budget } = this;
    // With ε the paper's structure is the better buy, where there is one.
    if (context.epsilon > 0 && (this.routes.get(region)?.budget.owed ?? Infinity) < Infinity) return;
    budget.lose(this.weight * steps);
    if (budget.isDue) budget.buy(context, [colorFirst.recipe]);
  }

  /** Counts the steps that the order along the region's thinnest axis would likely have saved. */
  chargeOrder(region: Region, steps: number): void {
    const { context, adaptive } = this;
    this.refresh();
    if (!this.listsBuilt) return;
    const { spans } = adaptive.open();
    const thinnest = spans.thinnestAxis(region);
    const recipe = adaptive.slices.recipes[thinnest];
    if (context.store.has(recipe)) return;
    const budget = this.orderBudgets[thinnest];
    const size = spans.share(region, thinnest) * context.points.size;
    budget.lose(this.weight * (steps - SLICE_STEPS * spans.sliceSteps(region, thinnest, size)));
    if (budget.isDue) budget.buy(context, [recipe]);
  }

  private get scanSteps(): number {
    return this.context.points.size >> POINTS_PER_STEP_BITS;
  }

  /** Builds the adaptive index if `count` more scans would bring the steps lost to its price. */
  private readyLists(count: number): void {
    this.refresh();
    if (this.listsBuilt || this.listsBudget.owed > count * this.scanSteps) return;
    this.listsBudget.buy(this.context, [this.adaptive.listsRecipe]);
    this.refresh();
  }
}

/**
 * Lets the paper's structure finish. Under a ceiling it may find only a pair a little too long,
 * while one short enough exists. Unless that is tolerated, it then returns false, and `best` starts over.
 */
function handOver(structure: Structure, region: Region, best: ClosestPair, tolerant: boolean): boolean {
  if (tolerant || best.a >= 0) {
    structure.search(region, best);
    return true;
  }
  const ceiling = best.cutoff;
  best.forget(Infinity);
  structure.search(region, best);
  if (best.a >= 0 && best.length < ceiling) return true;
  const none = best.limit >= ceiling;
  best.forget(ceiling);
  return none;
}
