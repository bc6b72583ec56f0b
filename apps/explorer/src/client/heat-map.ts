/** The closest distance between each two colors in the region. A click on a cell chooses those two colors. */
import { Shades } from "../common/shades.js";
import { countText, distanceText } from "../common/wording.js";
import type { ColorTable } from "../worker/protocol.js";
import { scrollToPicture } from "./actions.js";
import { byId, element, swatch } from "./dom.js";
import type { Model } from "./model.js";

const STEPS: Record<string, [number, number]> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
};
/** A pixel count: the cells of a few colors do not grow beyond it. */
const WIDEST_CELL = 28;
const TAIL_LENGTH = 5;

function cellsOf(): HTMLElement[] {
  return [...byId("heat").querySelectorAll<HTMLElement>("button")];
}

function isChosen({ question: { between } }: Model, cell: HTMLElement): boolean {
  if (!between || between[1] === "any") return false;
  const [first, second] = between;
  const [row, column] = [Number(cell.dataset.row), Number(cell.dataset.column)];
  return (first.includes(row) && second.includes(column)) || (first.includes(column) && second.includes(row));
}

/** A long label is cut at its end, or in its middle if another starts alike, as those of tags and samples do. */
function nameParts(label: string, all: readonly string[]): HTMLElement[] {
  const characters = [...label];
  const start = label.slice(0, TAIL_LENGTH);
  const keepsTail =
    characters.length > 2 * TAIL_LENGTH && all.some((other) => other !== label && other.startsWith(start));
  const tail = keepsTail ? characters.splice(-TAIL_LENGTH) : [];
  return [
    element("span", { class: "name" }, characters.join("")),
    element("span", { class: "tail" }, tail.join("")),
  ];
}

function drawTable(model: Model, { colors, pairs, present }: ColorTable): void {
  const { scene, palette } = model;
  const shades = new Shades(pairs.map(({ distance }) => distance));
  const key = (p: number, q: number): string => String([Math.min(p, q), Math.max(p, q)]);
  const distances = new Map(
    pairs.map(({ a, b, distance }) => [key(scene.colors[a], scene.colors[b]), distance]),
  );
  const labels = colors.map((color) => scene.labels[color]);
  const heading = (color: number, kind: string): HTMLElement =>
    element(
      "span",
      { class: kind, title: scene.labels[color] },
      ...nameParts(scene.labels[color], labels),
      swatch(palette.css(color)),
    );
  const cell = (row: number, column: number): HTMLElement => {
    const distance = distances.get(key(row, column));
    const value = distance === undefined ? "no pair" : distanceText(scene, distance);
    const title =
      row === column ? scene.labels[row] : `${scene.labels[row]} – ${scene.labels[column]}: ${value}`;
    return element("button", {
      title,
      "aria-label": title,
      tabindex: row === colors[0] && column === colors[1] ? "0" : "-1",
      "data-row": String(row),
      "data-column": String(column),
      ...(distance !== undefined && { style: `background:${shades.css(distance)}` }),
    });
  };
  const grid = byId("heat");
  const longest = Math.max(...labels.map(({ length }) => length));
  const labelWidth = `min(${longest + 3.5}ch, max(24%, 100% - ${colors.length * 16}px))`;
  grid.style.gridTemplateColumns = `${labelWidth} repeat(${colors.length}, minmax(0, ${WIDEST_CELL}px))`;
  grid.replaceChildren(
    element("span", {}),
    ...colors.map((color) => heading(color, "column")),
    ...colors.flatMap((row) => [heading(row, "label"), ...colors.map((column) => cell(row, column))]),
  );
  const { classes } = shades;
  byId("heat-key").replaceChildren(
    ...(classes.length > 1 ? [distanceText(scene, classes[0].low)] : []),
    ...classes.map(({ css, low, high }) =>
      element("i", {
        style: `background:${css}`,
        title: `${distanceText(scene, low)} to ${distanceText(scene, high)}`,
      }),
    ),
    ...classes.slice(-1).map(({ high }) => distanceText(scene, high)),
  );
  const some =
    present > colors.length
      ? `The ${colors.length} commonest of the ${countText(present)} colors here; the download has all. `
      : "";
  byId("heat-note").textContent = `${some}A click chooses two colors.`;
}

function showTable(model: Model): void {
  const { table } = model.state;
  if (table?.value && table.value.colors.length > 1) {
    drawTable(model, table.value);
    return;
  }
  byId("heat").replaceChildren();
  byId("heat-key").replaceChildren();
  byId("heat-note").textContent = table?.value
    ? "A table needs two colors in the region."
    : (table?.error ?? "");
}

export function attachHeatMap(model: Model): void {
  const grid = byId("heat");
  model.watch(
    ({ table }) => [table],
    () => showTable(model),
  );
  model.watch(
    ({ table, choices }) => [table, choices.ends],
    () => {
      for (const cell of cellsOf()) cell.setAttribute("aria-pressed", String(isChosen(model, cell)));
    },
  );
  model.watch(
    ({ table }) => [table?.to === model.place, model.place.problems.length > 0],
    () =>
      grid.setAttribute(
        "aria-busy",
        String(model.state.table?.to !== model.place && model.place.problems.length === 0),
      ),
  );
  grid.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    const [row, column] = [target.dataset.row, target.dataset.column].map(
      (color) => model.input.labels[Number(color)],
    );
    const again = isChosen(model, target) && model.state.choices.ends.flat().length === 2;
    // A color has no pair with itself, so its own cell pairs it with any other.
    model.choose({ ends: again ? [[], []] : [[row], row === column ? [] : [column]] });
    scrollToPicture();
  });
  grid.addEventListener("keydown", (event) => {
    if (!(event.key in STEPS)) return;
    const cells = cellsOf();
    const [down, right] = STEPS[event.key];
    cells[cells.indexOf(event.target as HTMLElement) + down * Math.sqrt(cells.length) + right]?.focus();
    event.preventDefault();
  });
}
