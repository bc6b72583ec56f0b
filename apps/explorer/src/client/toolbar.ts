/** The buttons over the picture, and the keys that do the same. */
import type { Corner } from "../common/outline.js";
import { ordered } from "../common/view.js";
import { showPair, showRegion, zoom } from "./actions.js";
import type { Choices } from "./choices.js";
import { byId } from "./dom.js";
import {
  boxEdit,
  isBeingMended,
  loneRect,
  mover,
  obstacleTo,
  placeAt,
  rounded,
  shapeEdit,
  usableTool,
} from "./edits.js";
import type { Model } from "./model.js";
import { TOOLS } from "./state.js";

const ARROWS: Record<string, Corner> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const PANS: Record<string, Corner> = { a: [-1, 0], d: [1, 0], w: [0, 1], s: [0, -1] };
const NUDGE_PIXELS = 10;
const PAN_PIXELS = 60;
const RADIUS_FACTOR = 1.1;

function resized(model: Model, [right, up]: Corner): Partial<Choices> {
  const { view, plane } = model;
  const { shape } = model.state.choices;
  if (shape && "radius" in shape) {
    const radius = shape.radius * RADIUS_FACTOR ** (right + up);
    return { shape: { ...shape, radius: rounded(undefined, radius, radius / 100) } };
  }
  const rect = loneRect(model);
  if (!rect) return {};
  const [x, y] = placeAt(
    model,
    view.px(rect.x1) + right * NUDGE_PIXELS,
    view.py(rect.y1) - up * NUDGE_PIXELS,
  );
  if (right !== 0) return boxEdit(model, { ...rect, x1: Math.max(rect.x0, x) });
  return plane.axes[1] ? boxEdit(model, { ...rect, y1: Math.max(rect.y0, y) }) : {};
}

/** Where there is no region yet, any arrow puts a box in the middle of the view. */
function nudged(model: Model, [right, up]: Corner): Partial<Choices> {
  const { view } = model;
  const move = mover(model);
  if (move) return move((right * NUDGE_PIXELS) / view.sx, (up * view.up * NUDGE_PIXELS) / view.sy);
  if (model.state.choices.shape || isBeingMended(model)) return {};
  const { width, height } = view.size;
  const [[x0, y0], [x1, y1]] = [
    placeAt(model, width / 4, height * 0.75),
    placeAt(model, width * 0.75, height / 4),
  ];
  return boxEdit(model, ordered({ x0, y0, x1, y1 }));
}

function pan(model: Model, [right, up]: Corner): void {
  zoom(model, 1, [right * PAN_PIXELS, -up * PAN_PIXELS], [0, 0]);
}

function attachTools(model: Model): void {
  byId("tool-pick").hidden = !model.input.regions?.length;
  for (const tool of TOOLS) {
    const button = byId<HTMLButtonElement>(`tool-${tool}`);
    const { title } = button;
    button.addEventListener("click", () => model.update({ tool }));
    model.watch(
      ({ tool }) => [tool, model.plane],
      () => {
        const obstacle = obstacleTo(tool, model);
        Object.assign(button, { disabled: obstacle !== undefined, title: obstacle ?? title });
        const inUse = usableTool(model) === tool;
        button.setAttribute("aria-pressed", String(inUse));
        if (inUse) byId("tool-hint").textContent = `${title}.`;
      },
    );
  }
}

function attachUndo(model: Model): void {
  model.watch(
    ({ past, future }) => [past.length > 0, future.length > 0],
    () => {
      byId<HTMLButtonElement>("undo").disabled = model.state.past.length === 0;
      byId<HTMLButtonElement>("redo").disabled = model.state.future.length === 0;
    },
  );
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    const searching = event.target === byId("find-color");
    if (searching || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    if (key === "y" || event.shiftKey) model.redo();
    else model.undo();
    event.preventDefault();
  });
}

export function attachToolbar(model: Model): void {
  const commands: { button?: string; keys: string[]; run(): void }[] = [
    { button: "zoom-in", keys: ["+", "="], run: () => zoom(model, 1.5) },
    { button: "zoom-out", keys: ["-"], run: () => zoom(model, 1 / 1.5) },
    { button: "fit-all", keys: ["0"], run: () => model.update({ view: model.plane.whole(model.view.size) }) },
    { button: "fit-region", keys: ["b"], run: () => showRegion(model) },
    { button: "no-region", keys: ["Escape"], run: () => model.choose(shapeEdit(model, undefined), {}) },
    { button: "undo", keys: [], run: () => model.undo() },
    { button: "redo", keys: [], run: () => model.redo() },
    { keys: ["Enter"], run: () => showPair(model, model.pair) },
  ];
  for (const { button, run } of commands) if (button) byId(button).addEventListener("click", run);
  attachTools(model);
  attachUndo(model);
  model.watch(
    () => [model.hasRegion],
    () => {
      for (const id of ["fit-region", "no-region"]) byId<HTMLButtonElement>(id).disabled = !model.hasRegion;
    },
  );

  // A key that is held down is one step to undo.
  let gesture = {};
  byId("map").addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const command = commands.find(({ keys }) => keys.includes(key));
    if (!event.repeat) gesture = {};
    if (command) command.run();
    else if (key in ARROWS) model.choose((event.shiftKey ? resized : nudged)(model, ARROWS[key]), gesture);
    else if (key in PANS) pan(model, PANS[key]);
    else return;
    event.preventDefault();
  });
}
