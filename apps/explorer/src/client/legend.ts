/** The legend, which is also the choice of colors for the two ends of the pair. */
import { countText } from "../common/wording.js";
import { byId, element, swatch } from "./dom.js";
import type { Model } from "./model.js";

/** There may be a color for each point; the rest are found by name. */
const MAX_ROWS = 300;
const END_NAMES = ["one end", "other end"];

function legendRow(model: Model, color: number): HTMLElement {
  const { palette, scene } = model;
  const label = scene.labels[color];
  const boxes = model.ends.map((end, i) => {
    const name = `${label}: ${END_NAMES[i]}`;
    const box = element("input", { type: "checkbox", "aria-label": name, title: name });
    box.checked = end.has(color);
    box.addEventListener("change", () => {
      if (box.checked) end.add(color);
      else end.delete(color);
      model.changed("colors");
    });
    return box;
  });
  const count = element("small", {}, countText(palette.counts[color]));
  const name = element("span", { class: "name", title: label }, label);
  return element("div", { class: "row" }, ...boxes, swatch(palette.css(color)), name, count);
}

export function attachLegend(model: Model): void {
  const search = byId<HTMLInputElement>("find-color");
  const list = (): void => {
    const text = search.value.toLowerCase();
    const found = model.palette.ranking.filter((color) =>
      model.scene.labels[color].toLowerCase().includes(text),
    );
    const unchecked = (color: number): number => +!model.ends.some((end) => end.has(color));
    found.sort((p, q) => unchecked(p) - unchecked(q));
    byId("legend").replaceChildren(...found.slice(0, MAX_ROWS).map((color) => legendRow(model, color)));
    const rest = found.length - MAX_ROWS;
    byId("legend-rest").textContent = rest > 0 ? `${countText(rest)} more: find them by name.` : "";
  };
  search.addEventListener("input", list);
  byId("any-color").addEventListener("click", () => {
    for (const end of model.ends) end.clear();
    search.value = "";
    list();
    model.changed("colors");
  });
  list();
}
