/** Starts the page: reads its input and connects the parts to one model. */
import { unpack } from "../common/payload.js";
import type { Size } from "../common/view.js";
import { gapTexts, metricName, placeText, pointName } from "../common/wording.js";
import { Cloud } from "./cloud.js";
import { commandLine } from "./command.js";
import { byId, element } from "./dom.js";
import { attachKeyboard } from "./keyboard.js";
import { attachLegend } from "./legend.js";
import { drawMarks } from "./marks.js";
import { Model, QUERY_TOPICS } from "./model.js";
import { attachPointer } from "./pointer.js";
import { attachSides } from "./sides.js";
import { Solver } from "./solver.js";

function mapSize(): Size {
  const { clientWidth, clientHeight } = byId("map");
  return { width: Math.max(1, clientWidth), height: Math.max(1, clientHeight) };
}

/** However often it is called, `draw` runs once, before the next frame. */
function oncePerFrame(draw: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  };
}

function attachPicture(model: Model): void {
  const cloud = new Cloud(model);
  model.watch(
    ["ranges", "colors"],
    oncePerFrame(() => cloud.recolor()),
  );
  model.watch(
    ["view", "ranges", "colors"],
    oncePerFrame(() => cloud.draw()),
  );
  model.watch(
    ["view", "pairs", ...QUERY_TOPICS],
    oncePerFrame(() => drawMarks(model)),
  );
  new ResizeObserver(() => model.setView(model.view.resized(mapSize()))).observe(byId("map"));
  attachKeyboard(model);
  attachPointer(model, (px, py) => {
    const point = cloud.pointAt(px, py);
    const { scene } = model;
    byId("hover").textContent =
      point === undefined ? "" : `${pointName(scene, point)} at ${placeText(scene, point)}`;
  });
}

function attachMetricChoice(model: Model): void {
  const { metric } = model.input;
  const bases = model.metricChoices;
  const select = byId<HTMLSelectElement>("metric");
  const note = (base: unknown): string => (metric.base === "geo" && base !== "geo" ? " in degrees" : "");
  select.append(...bases.map((base) => element("option", {}, metricName(base) + note(base))));
  byId("gaps").textContent = gapTexts(model.input)
    .map((text) => `Ends are ${text}.`)
    .join(" ");
  select.disabled = bases.length === 1;
  select.addEventListener("change", () => model.setMetric(bases[select.selectedIndex]));
}

function attachCommand(model: Model): void {
  const text = byId("command");
  const button = byId("copy");
  model.watch(QUERY_TOPICS, () => {
    text.textContent = commandLine(model.scene, model.box, ...model.chosen);
    button.textContent = "Copy";
  });
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = "Copied";
    } catch {
      // A browser may keep the clipboard from a local file; the user can still copy a selection.
      getSelection()?.selectAllChildren(text);
      button.textContent = "Selected";
    }
  });
}

const model = new Model(unpack(byId("input").textContent), mapSize());
new Solver(model, JSON.parse(byId("worker").textContent)).start();
attachPicture(model);
attachSides(model);
attachMetricChoice(model);
attachLegend(model);
attachCommand(model);
