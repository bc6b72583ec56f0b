/** The sides of the box as fields to type in, with sliders for each axis that is not drawn. */
import { axisRange } from "../common/scene.js";
import { clamp } from "../common/view.js";
import { axisTitle, isTime, valueText } from "../common/wording.js";
import { byId, element } from "./dom.js";
import { rounded } from "./edits.js";
import type { Model } from "./model.js";
import { problemText, sideNotes } from "./question.js";

const SIDES = ["min", "max"] as const;
const SLIDER_STEPS = 500;

/** `texts` has the new low side, the new high side, or both. */
function setSides(model: Model, axis: number, texts: (string | undefined)[], gesture: object): void {
  const { sides } = model.state.choices;
  model.choose(
    { sides: sides.with(axis, [texts[0] ?? sides[axis][0], texts[1] ?? sides[axis][1]]) },
    gesture,
  );
}

/** All input up to a `change` is one step to undo. */
function onInput(input: HTMLInputElement, act: (gesture: object) => void): void {
  let gesture = {};
  input.addEventListener("input", () => act(gesture));
  input.addEventListener("change", () => {
    gesture = {};
  });
}

function field(model: Model, axis: number, side: number): HTMLElement {
  const input = element("input", {
    id: `${SIDES[side]}-${axis}`,
    placeholder: "open",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": `${model.input.axes[axis].name} ${SIDES[side]}`,
  });
  onInput(input, (gesture) =>
    setSides(model, axis, side === 0 ? [input.value] : [undefined, input.value], gesture),
  );
  input.addEventListener("change", () => model.update({ following: true }));
  model.watch(
    () => [model.place],
    () => {
      const text = model.state.choices.sides[axis][side];
      const wrong = model.place.problems.some(
        (problem) => problem.axis === axis && (problem.side ?? side) === side,
      );
      if (input.value !== text) input.value = text;
      input.setAttribute("aria-invalid", String(wrong));
    },
  );
  return input;
}

/** Each side has a track of its own, and pushes the other along. At its own end of the track, a side is open. */
function slider(model: Model, axis: number, side: number, [low, high]: [number, number]): HTMLElement {
  const column = model.input.axes[axis];
  const step = (high - low) / SLIDER_STEPS || 1;
  const value = element("small", {});
  const thumb = element("input", {
    id: `slide-${SIDES[side]}-${axis}`,
    type: "range",
    max: String(SLIDER_STEPS),
    autocomplete: "off",
    "aria-label": `${column.name} ${["from", "to"][side]}`,
  });
  onInput(thumb, (gesture) => {
    const { min, max } = model.place.box;
    const at = clamp(rounded(column, low + thumb.valueAsNumber * step, step / 2), low, high);
    const text = thumb.valueAsNumber === side * SLIDER_STEPS ? "" : valueText(column, at);
    const pushed = text !== "" && (side === 0 ? at > max[axis] : at < min[axis]) ? text : undefined;
    setSides(model, axis, side === 0 ? [text, pushed] : [pushed, text], gesture);
  });
  model.watch(
    () => [model.place.box[SIDES[side]][axis]],
    () => {
      const bound = model.place.box[SIDES[side]][axis];
      const text = valueText(column, Number.isFinite(bound) ? bound : [low, high][side]);
      thumb.valueAsNumber = clamp(Math.round((bound - low) / step), 0, SLIDER_STEPS);
      thumb.setAttribute("aria-valuetext", text);
      value.textContent = `${["from", "to"][side]} ${text}`;
    },
  );
  return element("div", { class: "slider" }, thumb, value);
}

export function attachSides(model: Model): void {
  const { input } = model;
  for (const [axis, column] of input.axes.entries()) {
    const name = element("span", { class: "name", title: axisTitle(column) }, axisTitle(column));
    const fields = [0, 1].map((side) => field(model, axis, side));
    const range = axisRange(input, axis);
    const sliders = element(
      "div",
      { class: "sliders" },
      ...[0, 1].map((side) => slider(model, axis, side, range)),
    );
    byId("sides").append(
      element("div", { class: isTime(column) ? "side wide" : "side" }, name, ...fields, sliders),
    );
    model.watch(
      ({ drawn }) => [drawn],
      () => {
        sliders.hidden = model.state.drawn.includes(axis);
      },
    );
  }
  model.watch(
    () => [model.place],
    () => {
      byId("side-error").textContent = model.place.problems
        .map((problem) => problemText(input, problem))
        .join(" ");
      byId("side-note").textContent = sideNotes(model.place).join(" ");
    },
  );
}
