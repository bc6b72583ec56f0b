/** The panel's answers: the build's progress, the pair, what it was asked under, and the list of ten. */

import { rounded } from "@crcp/dataset/internal";
import type { Pair } from "@crcp/geometry";
import { counted } from "@crcp/io/portable";
import { weightOf } from "../common/scene.js";
import {
  countText,
  distanceText,
  gapTexts,
  idOf,
  inFile,
  metricTexts,
  ordinal,
  placeText,
  pointName,
  radiusText,
  rangeText,
  regionName,
  rowOf,
  valueText,
} from "../common/wording.js";
import type { Closest } from "../worker/protocol.js";
import { scrollToPicture, showPair } from "./actions.js";
import { byId, element, swatch, update } from "./dom.js";
import type { Model } from "./model.js";
import { problemText, type Question } from "./question.js";

const ANY_OF = new Intl.ListFormat("en-US", { type: "disjunction" });

function durationText(milliseconds: number): string {
  const [value, unit] = milliseconds < 1 ? [milliseconds * 1000, "µs"] : [milliseconds, "ms"];
  return `${countText(Number(value.toPrecision(2)))} ${unit}`;
}

/** The color comes first and is never cut: it tells who met. */
function endName({ scene, palette }: Model, point: number): HTMLElement {
  const color = scene.colors[point];
  const [label, id] = [scene.labels[color], idOf(scene, point)];
  // An atom's id starts with its chain, which is also its color.
  const rest = id.startsWith(`${label} `) ? id.slice(label.length + 1) : id;
  return element(
    "span",
    { class: "end", "data-row": String(rowOf(scene, point)) },
    element("b", {}, swatch(palette.css(color)), label),
    element("span", { class: "name" }, (rest || `row ${rowOf(scene, point)}`) + inFile(scene, point)),
  );
}

function distanceOf(model: Model, { distance }: Pair): HTMLElement {
  return element("data", { value: String(distance) }, distanceText(model.scene, distance));
}

function details(model: Model, point: number): HTMLElement {
  const { scene } = model;
  const place = `${idOf(scene, point) ? `row ${rowOf(scene, point)}, ` : ""}at ${placeText(scene, point)}`;
  // One element for each value, so that a line never breaks at the hyphens of a date.
  const values = place.split(/(?<=, )/).map((value) => element("small", {}, value));
  return element("div", {}, endName(model, point), element("div", { class: "place" }, ...values));
}

/** `counts` has the number of points of each color in the region. */
function whyNoPair({ place: { scene, regions }, labels }: Question, counts: ArrayLike<number>): string {
  const here = regions.length > 0 ? " in this region" : "";
  const quoted = (list: readonly string[]): string => ANY_OF.format(list.map((label) => `“${label}”`));
  const present = scene.labels.filter((_, color) => counts[color] > 0);
  for (const list of labels.filter(({ length }) => length > 0)) {
    const filters = scene.filters?.length ? ` among the rows with ${scene.filters.join(" and ")}` : "";
    if (!list.some((label) => scene.labels.includes(label)))
      return `no point has the color ${quoted(list)}${filters}`;
    if (!list.some((label) => present.includes(label)))
      return `no point${here} has the color ${quoted(list)}`;
  }
  if (present.length === 0) return `there is no point${here}`;
  if (present.length === 1) return `every point${here} has the color ${quoted(present)}`;
  const chosen = present.filter((label) => labels[1].length === 0 || labels.flat().includes(label));
  if (chosen.length === 1) return `both ends would have the color ${quoted(chosen)}`;
  return `no two points of ${labels[0].length > 0 ? "the chosen" : "different"} colors${here} are ${gapTexts(scene).join(" and ")}`;
}

function pairParts(model: Model): HTMLElement[] {
  const { pair, place, scene } = model;
  const { closest } = model.state;
  const alert = (text: string): HTMLElement[] => [element("p", { class: "error" }, text)];
  if (place.problems.length > 0)
    return alert(`No answer until this is mended. ${problemText(scene, place.problems[0])}`);
  if (pair) return [distanceOf(model, pair), details(model, pair.a), details(model, pair.b)];
  if (closest?.error) return alert(closest.error);
  return closest?.value?.counts
    ? [element("p", {}, `No pair: ${whyNoPair(closest.to, closest.value.counts)}.`)]
    : [];
}

function statusText({ scene, state }: Model, { milliseconds, runs }: Closest): string {
  if (state.rank !== undefined) return "Exact";
  const guarantee = scene.epsilon ? `At most ${rounded(1 + scene.epsilon)} times the closest` : "Exact";
  return `${guarantee}, in ${durationText(milliseconds)}${runs > 1 ? ` (mean of ${countText(runs)} runs)` : ""}`;
}

function shapeText({ scene, state }: Model): string | undefined {
  const { shape } = state.choices;
  if (!shape) return undefined;
  if ("listed" in shape) return `in ${regionName(scene.regions ?? [], shape.listed)}`;
  if ("corners" in shape) return "in the lasso";
  const center = shape.center.flatMap((value, axis) =>
    weightOf(scene, axis) > 0 ? valueText(scene.axes[axis], value) : [],
  );
  return `within ${radiusText(scene, shape.radius)} of ${center.join(", ")}`;
}

/** All that narrows the answer and that the picture does not show. */
function conditions(model: Model): string[] {
  const { scene, plane, question } = model;
  const [first, second] = question.labels;
  const some = (list: readonly string[]): string =>
    list.length > 4 ? counted(list.length, "color") : ANY_OF.format(list);
  return [
    scene.groups && `${scene.groupName} ${scene.groups[model.state.choices.group].label}`,
    shapeText(model),
    first.length > 0
      ? `${some(first)} with ${second.length > 0 ? some(second) : "any other color"}`
      : undefined,
    ...plane.hidden.map((axis) => rangeText(scene, question.place.box, axis)),
    ...(scene.filters ?? []),
    ...metricTexts(scene),
  ].filter((text) => text !== undefined);
}

function showAnswer(model: Model): void {
  const { closest, topTen, rank, built } = model.state;
  const { question, scene } = model;
  const asked = question.place.problems.length === 0;
  byId("answer").setAttribute("aria-busy", String(asked && closest?.to !== question));
  byId("top").setAttribute("aria-busy", String(asked && topTen?.to !== question));
  byId("rank").textContent = rank ? `${ordinal(rank + 1)} closest pair` : "Closest pair";
  byId("to-closest").hidden = rank === undefined;
  byId("working").hidden = !asked || closest !== undefined;
  byId("work").textContent =
    built?.scene === scene ? "Searching…" : `Indexing ${counted(scene.colors.length, "point")}…`;
  byId("timing").textContent = closest?.value ? statusText(model, closest.value) : "";
  update("pair", pairParts(model));
  update(
    "conditions",
    conditions(model).map((text) => element("li", {}, text)),
  );
}

function showTopTen(model: Model): void {
  const { topTen, rank } = model.state;
  const focused = [...byId("top").querySelectorAll("button")].indexOf(
    document.activeElement as HTMLButtonElement,
  );
  const items = (topTen?.value ?? []).map((pair, i) => {
    const title = [pair.a, pair.b].map((point) => pointName(model.scene, point)).join(" – ");
    const attributes = { title, value: String(i), "aria-current": String(i === rank) };
    const parts = [distanceOf(model, pair), endName(model, pair.a), endName(model, pair.b)];
    return element("li", {}, element("button", attributes, ...parts));
  });
  if (topTen && items.length === 0)
    items.push(
      element("li", {}, element("p", topTen.error ? { class: "error" } : {}, topTen.error ?? "No pair.")),
    );
  update("top", items);
  byId("top").querySelectorAll("button")[focused]?.focus({ preventScroll: true });
}

export function attachAnswers(model: Model): void {
  model.watch(
    ({ built }) => [built],
    () => {
      const { built } = model.state;
      const size = `${counted(model.input.colors.length, "point")} in ${counted(model.palette.ranking.length, "color")}`;
      byId("summary").textContent = built ? `${size}, indexed in ${durationText(built.milliseconds)}` : size;
    },
  );
  model.watch(
    ({ closest, topTen, rank, built }) => [closest, topTen, rank, built, model.question, model.plane],
    () => showAnswer(model),
  );
  model.watch(
    ({ topTen, rank }) => [topTen, rank],
    () => showTopTen(model),
  );
  byId("top").addEventListener("click", ({ target }) => {
    const button = (target as HTMLElement).closest("button");
    if (!button || model.state.topTen?.to !== model.question) return;
    model.update({ rank: Number(button.value) });
    showPair(model, model.pair);
    scrollToPicture();
  });
  byId("to-closest").addEventListener("click", () => {
    model.update({ rank: undefined });
    showPair(model, model.pair);
  });
}
