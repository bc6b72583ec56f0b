/** Holds the page's one state, works out what follows from it, and tells the parts that show it. */
import type { Pair } from "@crcp/geometry";
import { type Outline, outlinesOf } from "../common/outline.js";
import { Palette } from "../common/palette.js";
import { type Drawn, Plane } from "../common/plane.js";
import { partOf } from "../common/scene.js";
import type { Size, View } from "../common/view.js";
import { valueText } from "../common/wording.js";
import type { PageInput, Region } from "../types.js";
import type { Choices, Shape } from "./choices.js";
import {
  type Place,
  placeFrom,
  type Question,
  questionFrom,
  type SideReader,
  sceneUnder,
} from "./question.js";
import type { State, Tool } from "./state.js";

const MOST_UNDO_STEPS = 200;

/** Calls `compute` again only when an argument differs from the last call's. */
export function remembered<Inputs extends unknown[], Result>(
  compute: (...inputs: Inputs) => Result,
): (...inputs: Inputs) => Result {
  let last: { inputs: Inputs; result: Result } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, i) => Object.is(input, inputs[i])))
      last = { inputs, result: compute(...inputs) };
    return last.result;
  };
}

/** The tool that grips a shape. */
export function toolFor(shape: Shape | undefined): Tool {
  if (!shape) return "box";
  return "listed" in shape ? "pick" : "corners" in shape ? "lasso" : "circle";
}

function firstChoices({ axes, box, ball, between = [], and = [], metric }: PageInput): Choices {
  const text = (axis: number, value = Infinity): string =>
    Number.isFinite(value) ? valueText(axes[axis], value) : "";
  return {
    sides: axes.map((_, axis) => [text(axis, box?.min[axis]), text(axis, box?.max[axis])]),
    shape: ball,
    ends: [between, and],
    base: metric.base,
    group: 0,
  };
}

export class Model {
  readonly palette: Palette;
  /** What the page starts with, but for the view. */
  readonly first: Pick<State, "choices" | "drawn" | "down" | "tool">;
  private current: State;
  /** Changes that name the same gesture are undone as one. */
  private gesture: object | undefined;
  private beforeGesture: Partial<State> = {};
  private readonly watchers: (() => void)[] = [];
  private readonly groupOf = remembered((group: number) => {
    const { input } = this;
    return input.groups ? partOf(input, input.groups[group]) : input;
  });
  private readonly sceneOf = remembered(sceneUnder);
  private readonly placeOf = remembered(placeFrom);
  private readonly questionOf = remembered(questionFrom);
  private readonly planeOf = remembered((...parts: [PageInput, Drawn, boolean]) => new Plane(...parts));
  private readonly shapeOutlinesOf = remembered((plane: Plane, shape: Region | undefined) =>
    shape ? outlinesOf(plane, shape) : [],
  );
  private readonly listedOutlinesOf = remembered((plane: Plane) =>
    (this.input.regions ?? []).map((region) => outlinesOf(plane, region)),
  );

  constructor(
    readonly input: PageInput,
    private readonly readers: readonly SideReader[],
    size: Size,
  ) {
    const choices = firstChoices(input);
    const tool = input.regions?.length ? "pick" : toolFor(choices.shape);
    this.first = { choices, drawn: [0, 1], down: input.down ?? false, tool };
    const view = this.planeOf(this.groupOf(0), this.first.drawn, this.first.down).whole(size);
    this.palette = new Palette(input);
    this.current = { ...this.first, past: [], future: [], view, search: "" };
    this.update({ view: this.regionView() });
  }

  get state(): State {
    return this.current;
  }

  get view(): View {
    return this.current.view;
  }

  /** The present group of the input, under the present metric. */
  get scene(): PageInput {
    const { group, base } = this.current.choices;
    return this.sceneOf(this.groupOf(group), base);
  }

  get plane(): Plane {
    return this.planeOf(this.scene, this.current.drawn, this.current.down);
  }

  get place(): Place {
    const { sides, shape } = this.current.choices;
    return this.placeOf(this.scene, sides, shape, this.readers);
  }

  get question(): Question {
    return this.questionOf(this.place, this.current.choices.ends);
  }

  get shapeOutlines(): Outline[] {
    return this.shapeOutlinesOf(this.plane, this.place.shape);
  }

  /** The outlines of each region that the page offers. */
  get listedOutlines(): Outline[][] {
    return this.listedOutlinesOf(this.plane);
  }

  /** Whether there is a shape, or a side on an axis that is drawn. */
  get hasRegion(): boolean {
    const { choices, drawn } = this.current;
    return choices.shape !== undefined || drawn.some((axis) => choices.sides[axis]?.some(Boolean));
  }

  /** The pair that both the picture and the panel show. During a drag it may be a frame behind. */
  get pair(): Pair | undefined {
    const { rank, topTen, closest } = this.current;
    return rank === undefined ? closest?.value?.pair : topTen?.value?.[rank];
  }

  /** The view of the present region, or of all points. */
  regionView(): View {
    const { plane, place, shapeOutlines, view } = this;
    // The images of a ball in a periodic cell come after the ball itself.
    const pieces = place.shape && "center" in place.shape ? shapeOutlines.slice(0, 1) : shapeOutlines;
    const rects = pieces.length > 0 ? pieces.map(({ bounds }) => bounds) : plane.rects(place.box);
    return plane.around(rects, view.size, 1.3);
  }

  /** Whether both ends of the pair are in the picture. */
  private get showsPair(): boolean {
    const { pair, plane, view } = this;
    const within = (end: number, ...pixels: number[]): boolean => pixels.every((at) => at >= 0 && at <= end);
    return (pair ? plane.segmentPixels(pair, view) : []).some(
      ({ x0, y0, x1, y1 }) => within(view.size.width, x0, x1) && within(view.size.height, y0, y1),
    );
  }

  /** Calls `show` now, and again whenever one of the values that `select` gives is another. */
  watch(select: (state: State) => unknown[], show: () => void): void {
    const showIfChanged = remembered((..._: unknown[]) => show());
    const watcher = (): void => showIfChanged(...select(this.current));
    this.watchers.push(watcher);
    watcher();
  }

  /** The one way in which the state changes. It also drops whatever the change has made untrue. */
  update(patch: Partial<State>): void {
    const { plane, question, scene, view } = this;
    const { choices, down, drawn } = this.current;
    const set = (more: Partial<State>): void => {
      this.current = { ...this.current, ...more };
    };
    set(patch);
    if (this.question !== question) set({ rank: patch.rank });
    if (this.scene !== scene || this.place.problems.length > 0)
      set({ closest: undefined, topTen: undefined, table: undefined });
    // An address may name a rank that the list turns out not to have.
    const { rank, topTen } = this.current;
    if (rank !== undefined && topTen?.to === this.question && !topTen.value?.[rank]) set({ rank: undefined });
    const { shape, sides, group } = this.current.choices;
    const reshaped =
      shape !== choices.shape || drawn.some((axis) => !sameValue(sides[axis], choices.sides[axis]));
    if (reshaped && this.hasRegion && !patch.tool) set({ tool: toolFor(shape) });

    const redrawn = this.plane.geo !== plane.geo || this.plane.drawn !== drawn || group !== choices.group;
    if (patch.view || this.place.problems.length > 0) set({ following: false });
    if (!patch.view && redrawn) set({ view: this.regionView() });
    else if (!patch.view && this.current.down !== down && !view.geo) set({ view: view.flipped() });
    if (this.current.following && this.current.closest?.to === this.question)
      set({ following: false, view: this.showsPair ? this.view : this.regionView() });
    if (this.view !== view || this.scene !== scene) set({ named: undefined });
    for (const watcher of this.watchers) watcher();
  }

  /**
   * Changes what is asked, as a step that can be undone.
   * @param gesture Names a change that is still going on, such as a drag. Without one, the view follows the answer.
   */
  choose(patch: Partial<Choices>, gesture?: object): void {
    const { choices, past, future, tool } = this.current;
    const same = (key: string): boolean =>
      sameValue(patch[key as keyof Choices], choices[key as keyof Choices]);
    if (Object.keys(patch).every(same)) return;
    const goesOn = gesture !== undefined && gesture === this.gesture;
    if (!goesOn) this.beforeGesture = { choices, past, future, tool };
    this.gesture = gesture;
    const steps = goesOn ? past : [...past.slice(1 - MOST_UNDO_STEPS), choices];
    this.update({ choices: { ...choices, ...patch }, past: steps, future: [], following: !gesture });
  }

  /** Takes back a gesture that turned out to be part of another, such as a pinch or a scroll. */
  abandon(gesture: object): void {
    if (gesture !== this.gesture) return;
    this.gesture = undefined;
    this.update(this.beforeGesture);
  }

  undo(): void {
    const { choices, past, future } = this.current;
    if (past.length > 0) this.stepTo(past[past.length - 1], past.slice(0, -1), [choices, ...future]);
  }

  redo(): void {
    const { choices, past, future } = this.current;
    if (future.length > 0) this.stepTo(future[0], [...past, choices], future.slice(1));
  }

  private stepTo(choices: Choices, past: readonly Choices[], future: readonly Choices[]): void {
    this.gesture = undefined;
    this.update({ choices, past, future, following: true });
  }
}

function sameValue(p: unknown, q: unknown): boolean {
  return p === q || JSON.stringify(p) === JSON.stringify(q);
}
