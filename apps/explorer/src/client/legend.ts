/** The legend, with the number of each color's points in the region. It is also the choice of colors for the two ends. */
import { counted } from "@crcp/io/portable";
import { MUTED } from "../common/palette.js";
import { countText } from "../common/wording.js";
import { byId, element, swatch } from "./dom.js";
import type { Model } from "./model.js";

/** There may be a color for each point; the rest are found by name. */
const MAX_ROWS = 300;
const END_NAMES = ["one end", "other end"];

/** `color` is −1 for a chosen label that no point has. */
function legendRow(model: Model, label: string, color: number): HTMLElement {
  const { palette } = model;
  const boxes = END_NAMES.map((endName, end) => {
    const name = `${label}: ${endName}`;
    const box = element("input", { type: "checkbox", autocomplete: "off", "aria-label": name, title: name });
    box.addEventListener("change", () => {
      const { ends } = model.state.choices;
      const list = box.checked ? [...ends[end], label] : ends[end].filter((other) => other !== label);
      model.choose({ ends: end === 0 ? [list, ends[1]] : [ends[0], list] });
    });
    return box;
  });
  const name = element("span", { class: "name", title: label }, label);
  return element(
    "div",
    { class: "row", "data-color": String(color) },
    ...boxes,
    swatch(color < 0 ? MUTED : palette.css(color)),
    name,
    element("small", {}),
  );
}

export function attachLegend(model: Model): void {
  const { labels } = model.input;
  const search = byId<HTMLInputElement>("find-color");
  let rows = new Map<string, HTMLElement>();
  let listedFor: string | undefined;

  /** The checked colors come first, and then the commonest in the region. */
  const list = (chosen: string[]): void => {
    const text = model.state.search.toLowerCase();
    const colors = model.palette.ranking.filter(
      (color) => !chosen.includes(labels[color]) && labels[color].toLowerCase().includes(text),
    );
    const counts = model.state.table?.value?.counts;
    if (counts) colors.sort((p, q) => counts[q] - counts[p]);
    const shown = [
      ...chosen.map((label) => [label, labels.indexOf(label)] as const),
      ...colors.slice(0, MAX_ROWS).map((color) => [labels[color], color] as const),
    ];
    rows = new Map(shown.map(([label, color]) => [label, legendRow(model, label, color)]));
    listedFor = model.state.search;
    byId("legend").replaceChildren(...rows.values());
    const rest = colors.length - MAX_ROWS;
    byId("legend-rest").textContent = rest > 0 ? `${countText(rest)} more: find them by name.` : "";
  };

  model.watch(
    ({ search, choices, table }) => [search, choices.ends, table],
    () => {
      const { search: text, choices, table } = model.state;
      const counts = table?.value?.counts;
      const chosen = [...new Set(choices.ends.flat())];
      // Rows stay where they are while the user works among them.
      const inUse =
        byId("legend").contains(document.activeElement) && chosen.every((label) => rows.has(label));
      if (text !== listedFor || !inUse) list(chosen);
      for (const [label, row] of rows) {
        for (const [end, box] of row.querySelectorAll("input").entries())
          box.checked = choices.ends[end].includes(label);
        (row.lastChild as Node).textContent = counts ? countText(counts[Number(row.dataset.color)] ?? 0) : "";
      }
      const where = table?.to.regions.length ? "in the region" : "in all";
      byId("legend-total").textContent = counts
        ? `The numbers count the ${counted(
            counts.reduce((sum, count) => sum + count, 0),
            "point",
          )} ${where}.`
        : "";
      if (search.value !== text) search.value = text;
      byId<HTMLButtonElement>("any-color").disabled = chosen.length === 0;
    },
  );
  search.addEventListener("input", () => model.update({ search: search.value }));
  byId("clear-search").addEventListener("click", () => model.update({ search: "" }));
  byId("any-color").addEventListener("click", () => model.choose({ ends: [[], []] }));
}
