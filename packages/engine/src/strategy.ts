/** How an index answers: by one named structure, or by choosing among them. */
import { Adaptive } from "@crcp/adaptive/internal";
import type { Collector, Context, Recipe, Structure } from "@crcp/core";
import { BySides, type ClosestPair, type Recoloring } from "@crcp/core/internal";
import { BoxError, UnsupportedError } from "@crcp/geometry";
import { msg, option, type Region } from "@crcp/geometry/internal";
import type { Settings } from "./settings.js";
import type { Definition } from "./structures.js";

export interface Strategy {
  /** Who answered the last search. */
  readonly answeredBy: string;
  /** Whether it goes on without the parts that pass a limit, where otherwise that is an error. */
  readonly skipsOversized: boolean;
  /** Whether its searches take a recoloring. */
  readonly recolors: boolean;
  /** The adaptive index, if it has one. Whole tables use its tree. */
  readonly adaptive: Adaptive | undefined;
  /** How many queries the next ones stand for, as they count lost steps. At 0 they also start no build. */
  weight: number;
  /** The parts for `prepare`, or without a region for `prepareAll`, in groups that are of use only whole. */
  plan(region?: Region): Recipe[][];
  /** The parts to build at once, unless lazy. */
  essentials(): Recipe[];
  /** Every part that it might ever build. */
  recipes(): Recipe[];
  /** Builds what is due before a batch of `count` ranges, of which this region is one. */
  ready(region: Region, count: number): void;
  /** `best` has just been reset. */
  closest(region: Region, best: ClosestPair, tolerant: boolean, recoloring?: Recoloring): void;
  /** Offers every pair that the collector wants. */
  enumerate(region: Region, collector: Collector, recoloring?: Recoloring): void;
  /** Counts the steps that finding a region's points took toward the order that would have saved them. */
  chargeOrder?(region: Region, steps: number): void;
}

export class Named implements Strategy {
  readonly answeredBy: string;
  readonly skipsOversized = false;
  readonly recolors: boolean;
  readonly adaptive: Adaptive | undefined;
  weight = 1;
  private readonly structure: Structure;
  private readonly built: BySides<boolean>;

  constructor(
    context: Context,
    private readonly definition: Definition,
    settings: Settings,
  ) {
    this.answeredBy = definition.name;
    this.structure = definition.create(context, settings);
    this.adaptive = this.structure instanceof Adaptive ? this.structure : undefined;
    this.recolors = this.adaptive !== undefined;
    this.built = new BySides(context.store, (region) =>
      (this.adaptive?.essentials() ?? this.structure.plan(region)).every((part) => context.store.get(part)),
    );
  }

  plan(region?: Region): Recipe[][] {
    if (region) this.check(region);
    return [this.structure.plan(region)];
  }

  essentials(): Recipe[] {
    return this.adaptive?.essentials() ?? [];
  }

  recipes(): Recipe[] {
    return this.structure.plan();
  }

  ready(region: Region): void {
    this.check(region);
    this.built.get(region);
  }

  closest(region: Region, best: ClosestPair, _: boolean, recoloring?: Recoloring): void {
    if (best.minimum > 0 && !this.definition.enumerates) {
      throw new UnsupportedError(msg`${this.answeredBy} cannot serve ${option("minDistance")}; "auto" can`);
    }
    this.enumerate(region, best, recoloring);
  }

  enumerate(region: Region, collector: Collector, recoloring?: Recoloring): void {
    this.check(region);
    if (this.adaptive) this.adaptive.open().search(region, collector, Infinity, recoloring);
    else this.structure.search(region, collector);
  }

  /** A structure words its own refusal of a box. One that knows only boxes must never see another range. */
  private check(region: Region): void {
    if (region.isBox || this.structure.accepts(region)) return;
    throw new BoxError(`${this.answeredBy} answers only boxes; "auto" answers any range`);
  }
}
