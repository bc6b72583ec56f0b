/** Starts the page: reads its input and connects the parts to one model. */
import { sideReader } from "@crcp/dataset/internal";
import { unpack } from "../common/payload.js";
import { clamp, type Size } from "../common/view.js";
import { placeText, pointName } from "../common/wording.js";
import { attachAddress } from "./address.js";
import { attachAnswers } from "./answers.js";
import { Cloud } from "./cloud.js";
import { attachCommand } from "./command.js";
import { byId } from "./dom.js";
import { attachDownloads } from "./downloads.js";
import { attachHeatMap } from "./heat-map.js";
import { attachLegend } from "./legend.js";
import { drawMarks } from "./marks.js";
import { attachMenus } from "./menus.js";
import { Model } from "./model.js";
import { attachPointer } from "./pointer.js";
import { attachSharing } from "./sharing.js";
import { attachSides } from "./sides.js";
import { attachSolver } from "./solver.js";
import { attachToolbar } from "./toolbar.js";

const TOOLTIP_GAP = 12;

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

/** Above the pointer, where a finger does not hide it, or else below. */
function showTooltip({ scene, view, state: { named } }: Model): void {
  const tooltip = byId("hover");
  tooltip.textContent = named ? `${pointName(scene, named.point)} at ${placeText(scene, named.point)}` : "";
  if (!named) return;
  const { px, py } = named;
  const left = clamp(px + TOOLTIP_GAP, 0, Math.max(0, view.size.width - tooltip.offsetWidth));
  const above = py - TOOLTIP_GAP - tooltip.offsetHeight;
  tooltip.style.translate = `${left}px ${above >= 0 ? above : py + 2 * TOOLTIP_GAP}px`;
}

function attachPicture(model: Model): void {
  const cloud = new Cloud(model);
  model.watch(
    ({ view }) => [view, ...cloud.inputs],
    oncePerFrame(() => cloud.draw()),
  );
  model.watch(
    ({ view, named }) => [view, named?.point, model.place, model.pair],
    oncePerFrame(() => drawMarks(model)),
  );
  model.watch(
    ({ named }) => [named],
    () => showTooltip(model),
  );
  new ResizeObserver(() => {
    const [size, { view }] = [mapSize(), model];
    if (size.width !== view.size.width || size.height !== view.size.height)
      model.update({ view: view.resized(size) });
  }).observe(byId("map"));
  attachPointer(model, cloud);
}

async function start(): Promise<void> {
  const input = unpack(byId("input").textContent);
  const readers = await Promise.all(input.axes.map((axis) => sideReader(axis, input.dateOrder)));
  const model = new Model(input, readers, mapSize());
  attachAddress(model);
  attachDownloads(model, attachSolver(model, byId("script").textContent));
  const parts = [
    attachPicture,
    attachToolbar,
    attachAnswers,
    attachSides,
    attachMenus,
    attachHeatMap,
    attachLegend,
    attachCommand,
    attachSharing,
  ];
  for (const attach of parts) attach(model);
}

void start();
