/** The panel's answers: the build's progress, the closest pair and the list of ten. */

import type { Pair } from "@crcp/geometry";
import { countText, distanceText, placeText, pointName, rowOf } from "../common/wording.js";
import type { Closest } from "../worker/protocol.js";
import { byId, element, swatch, update } from "./dom.js";
import type { Model } from "./model.js";

let buildClock: ReturnType<typeof setInterval> | undefined;

function durationText(milliseconds: number): string {
  const [value, unit] = milliseconds < 1 ? [milliseconds * 1000, "µs"] : [milliseconds, "ms"];
  return `${countText(Number(value.toPrecision(2)))} ${unit}`;
}

function sizeText({ scene, palette }: Model): string {
  return `${countText(scene.colors.length)} points in ${countText(palette.ranking.length)} colors`;
}

function endName({ scene, palette }: Model, point: number): HTMLElement {
  const attributes = { class: "end", "data-row": String(rowOf(scene, point)) };
  return element("span", attributes, swatch(palette.css(scene.colors[point])), pointName(scene, point));
}

function distanceOf(model: Model, { distance }: Pair): HTMLElement {
  return element("data", { value: String(distance) }, distanceText(model.scene, distance));
}

function hideProgress(): void {
  clearInterval(buildClock);
  byId("building").hidden = true;
}

function showNothing(model: Model, ...note: HTMLElement[]): void {
  byId("pair").replaceChildren(...note);
  byId("timing").replaceChildren();
  byId("top").replaceChildren();
  model.pair = undefined;
  model.changed("pairs");
}

export function setBusy(busy: boolean): void {
  byId("answer").setAttribute("aria-busy", String(busy));
}

export function showBuilding(model: Model): void {
  const start = performance.now();
  showNothing(model);
  byId("summary").textContent = sizeText(model);
  byId("building").hidden = false;
  byId("stage-name").textContent = `Building the index of ${countText(model.scene.colors.length)} points…`;
  buildClock = setInterval(() => {
    byId("timing").textContent = `${((performance.now() - start) / 1000).toFixed(1)} s`;
  }, 100);
}

export function showBuilt(model: Model, milliseconds: number): void {
  hideProgress();
  byId("summary").textContent = `${sizeText(model)}, indexed in ${durationText(milliseconds)}`;
}

export function showError(model: Model, message: string): void {
  hideProgress();
  showNothing(model, element("p", { role: "alert" }, message));
}

export function showClosest(model: Model, { pair, milliseconds, runs }: Closest): void {
  const { scene } = model;
  if (pair) {
    const ends = [pair.a, pair.b].map((point) => {
      const place = `${scene.ids ? `row ${rowOf(scene, point)}, ` : ""}at ${placeText(scene, point)}`;
      // One element for each value, so that a line never breaks at the hyphens of a date.
      const values = place.split(/(?<=, )/).map((value) => element("small", {}, value));
      return element("div", {}, endName(model, point), element("div", { class: "place" }, ...values));
    });
    update("pair", [distanceOf(model, pair), ...ends]);
    model.pair = pair;
    model.changed("pairs");
  } else {
    showNothing(model, element("p", {}, "No pair in this box."));
  }
  const guarantee = scene.epsilon ? `At most ${1 + scene.epsilon} times the closest` : "Exact";
  const mean = runs > 1 ? ` (mean of ${countText(runs)} runs)` : "";
  byId("timing").textContent = `${guarantee}, in ${durationText(milliseconds)}${mean}`;
}

export function showTopTen(model: Model, pairs: Pair[]): void {
  const items = pairs.map((pair) => {
    const parts = [distanceOf(model, pair), endName(model, pair.a), endName(model, pair.b)];
    const title = [pair.a, pair.b].map((point) => pointName(model.scene, point)).join(" – ");
    const button = element("button", { title }, ...parts);
    button.addEventListener("click", () => {
      model.showPair(pair);
      byId("map").scrollIntoView({ block: "nearest" });
    });
    return element("li", {}, button);
  });
  update("top", items);
}
