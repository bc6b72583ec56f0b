/** The ends that recent queries chose, each with the passes that answer for it. */
import {
  EITHER,
  type EndChoices,
  type Ends,
  layersOf,
  mixedRoles,
  POINTS_PER_STEP_BITS,
  pointRolesOf,
  type Restriction,
  readRoles,
  type Selection,
  type Subset,
} from "@crcp/core/internal";
import { Pass } from "./passes.js";
import type { PointIndex } from "./point-index.js";
import { Selections } from "./selections.js";

/** The choices that may hold indexes, and the others, whose lost steps are remembered. */
const OWNERS_KEPT = 8;
const OTHERS_KEPT = 24;
/** Of the time spent comparing a selection with its copy, this share may go to trying without. */
const FADING = 1 / 16;

export class Choice {
  readonly ends: Ends;
  /** Finds every pair that counts. Unless `isExact`, it finds pairs of one color too. */
  readonly pass: Pass;
  /** The steps to compare its selections with their fixed copies, or 0 if they cannot change. */
  readonly stepsToFix: number;
  /** The steps that searches took beyond those. */
  excess = 0;
  private readonly unread: readonly Restriction[] | undefined;
  private colorRoles: Uint8Array | undefined | null = null;
  private layerPasses: Pass[] | undefined = undefined;

  constructor(
    private readonly whole: PointIndex,
    readonly key: EndChoices,
    selections: Selections,
  ) {
    const { points } = whole.context;
    const { colorRoles, restrictions } = readRoles(key, points);
    const masks = restrictions.map(({ selection, roles }) => ({
      selection: selections.maskOf(selection) ?? selection,
      roles,
    }));
    const mayChange = restrictions.some(({ selection }) => !selections.maskOf(selection));
    this.stepsToFix = restrictions.reduce((sum, { selection }) => sum + selections.stepsToFix(selection), 0);
    this.unread = mayChange ? masks : undefined;
    const pointRoles = mayChange ? undefined : pointRolesOf(masks, points.size);
    this.ends = { colorRoles, pointRoles, sameColor: key.sameColor };
    this.pass = new Pass(whole, this.ends, this.unread);
  }

  /** Whether it holds the caller's own selections, which its searches read as they go. */
  get mayChange(): boolean {
    return this.unread !== undefined;
  }

  get isExact(): boolean {
    return this.mixedRoles() === undefined;
  }

  /** Unless `isExact`: passes that together find just the pairs that count. */
  get layers(): Pass[] {
    this.layerPasses ??= layersOf(this.mixedRoles() as Uint8Array).map(
      (colorRoles) => new Pass(this.whole, { ...this.ends, colorRoles }, this.unread),
    );
    return this.layerPasses;
  }

  get indexes(): PointIndex[] {
    return [this.pass, ...(this.layerPasses ?? [])].flatMap(({ own }) => own ?? []);
  }

  /** Counts the steps of a search toward what would have saved them. */
  charge(pass: Pass, steps: number): void {
    pass.budget.lose(steps);
    if (this.unread) this.excess += steps;
  }

  private mixedRoles(): Uint8Array | undefined {
    if (this.colorRoles !== null) return this.colorRoles;
    const { ends, unread } = this;
    const { colors, labels } = this.whole.context.points;
    if (!unread) this.colorRoles = mixedRoles(ends, colors, labels.length);
    else if (unread.every(({ roles }) => roles === EITHER)) this.colorRoles = undefined;
    else this.colorRoles = ends.colorRoles ?? new Uint8Array(labels.length).fill(EITHER);
    return this.colorRoles;
  }
}

export class Choices {
  readonly selections: Selections;
  /** The latest first. */
  private readonly kept: Choice[] = [];

  constructor(private readonly whole: PointIndex) {
    this.selections = new Selections(whole.context.points.size);
  }

  /**
   * The choice for one query, or `undefined` for all pairs of different colors. A short search reads a selection
   * only at the points that it meets. Once such searches have cost more than fixing it would, it is fixed.
   */
  forQuery(key: EndChoices): Choice | undefined {
    const choice = this.find(key);
    if (!choice?.mayChange) return choice;
    const isCheaper = choice.excess <= this.whole.context.points.size >> POINTS_PER_STEP_BITS;
    // The excess also fades while the selection is fixed, since later queries may be short ones.
    choice.excess = Math.max(0, choice.excess - choice.stepsToFix * (isCheaper ? 1 : FADING));
    return isCheaper && this.recolors(choice.ends) ? choice : this.fixed(key);
  }

  /** The same for much work, or for another thread: the selections are read now, whole. */
  fixed(key: EndChoices): Choice | undefined {
    const choice = this.find(key);
    if (!choice?.mayChange) return choice;
    const fix = (end: Subset): Subset => (isSelection(end) ? this.selections.fix(end) : end);
    return this.find({ ...key, first: fix(key.first), second: fix(key.second), only: fix(key.only) });
  }

  /**
   * Who answers for a pass: its own index, if it has or is due one, and otherwise the main index.
   * @param lazy Whether a new index should wait with its lists.
   */
  indexFor(choice: Choice, pass: Pass, lazy: boolean = false): PointIndex {
    if (pass.own) return pass.own;
    const isNeeded = !this.recolors(pass.ends);
    if (!isNeeded && !pass.isDue) return this.whole;
    if (this.makeRoom(choice, pass.bytes) || isNeeded) pass.buy(lazy || !pass.isDue);
    else pass.budget.owed = Infinity;
    return pass.own ?? this.whole;
  }

  /** Gives each of a choice's passes an index of its own, if that fits, and lists who then answers. */
  buyAll(choice: Choice): PointIndex[] {
    return [choice.pass, ...(choice.isExact ? [] : choice.layers)].map((pass) => {
      pass.budget.lose(Number.MAX_VALUE);
      return this.indexFor(choice, pass);
    });
  }

  /** Whether the main index can answer. Its lists and its marks know no pair of one color. */
  private recolors({ sameColor }: Ends): boolean {
    return this.whole.strategy.recolors && !sameColor;
  }

  private find(key: EndChoices): Choice | undefined {
    const { kept } = this;
    const { first, second, only, sameColor } = key;
    if (first === "any" && second === "any" && only === "any" && !sameColor) return undefined;
    for (let i = 0; i < kept.length; i++) {
      const known = kept[i].key;
      if (known.sameColor !== sameColor || !isSame(known.first, first)) continue;
      if (!isSame(known.second, second) || !isSame(known.only, only)) continue;
      if (i > 0) kept.unshift(...kept.splice(i, 1));
      return kept[0];
    }
    const copy = { ...key, first: copyOf(first), second: copyOf(second), only: copyOf(only) };
    kept.unshift(new Choice(this.whole, copy, this.selections));
    if (kept.length > OWNERS_KEPT + OTHERS_KEPT) {
      const oldest = kept.findLastIndex(({ indexes }) => indexes.length === 0);
      kept.splice(oldest, 1);
    }
    return kept[0];
  }

  /** Drops the indexes of the oldest other choices, and tells whether so many bytes then fit. */
  private makeRoom(choice: Choice, bytes: number): boolean {
    const { kept } = this;
    const { store } = this.whole.context;
    const owners = kept.filter((other) => other !== choice && other.indexes.length > 0);
    while (owners.length >= OWNERS_KEPT || (owners.length > 0 && !store.hasRoom(bytes))) {
      const oldest = owners.pop() as Choice;
      for (const { context } of oldest.indexes) context.store.release();
      kept.splice(kept.indexOf(oldest), 1);
    }
    return store.hasRoom(bytes);
  }
}

function isSelection(end: Subset): end is Selection {
  return end !== "any" && !Array.isArray(end);
}

function copyOf(end: Subset): Subset {
  return Array.isArray(end) ? [...end] : end;
}

function isSame(end: Subset, other: Subset): boolean {
  if (!Array.isArray(end) || !Array.isArray(other)) return end === other;
  if (end.length !== other.length) return false;
  for (let i = 0; i < end.length; i++) if (end[i] !== other[i]) return false;
  return true;
}
