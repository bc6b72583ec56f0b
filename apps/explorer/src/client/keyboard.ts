/** The keys of the picture, and the buttons that do the same. */
import { byId } from "./dom.js";
import type { Model } from "./model.js";
import { shifted } from "./pointer.js";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const PANS: Record<string, [number, number]> = { a: [-1, 0], d: [1, 0], w: [0, 1], s: [0, -1] };
const BOX_STEP_PIXELS = 10;
const PAN_STEP_PIXELS = 60;

/** Where there is no box yet, any arrow puts one in the middle of the view. */
function nudgeBox(model: Model, [right, up]: [number, number], resize: boolean): void {
  const { rect, view } = model;
  if (!Object.values(rect).some(Number.isFinite)) {
    const { width, height } = view.size;
    model.setRect({
      x0: view.x(width / 4),
      y0: view.y(height * 0.75),
      x1: view.x(width * 0.75),
      y1: view.y(height / 4),
    });
    return;
  }
  const moved = shifted(rect, (right * BOX_STEP_PIXELS) / view.sx, (up * BOX_STEP_PIXELS) / view.sy);
  model.setRect(
    resize ? { ...rect, x1: Math.max(rect.x0, moved.x1), y1: Math.max(rect.y0, moved.y1) } : moved,
  );
}

function pan(model: Model, [right, up]: [number, number]): void {
  const { view } = model;
  const { width, height } = view.size;
  model.setView(
    view.pinned(view.cx, view.cy, width / 2 - right * PAN_STEP_PIXELS, height / 2 + up * PAN_STEP_PIXELS),
  );
}

export function attachKeyboard(model: Model): void {
  const commands: { button?: string; keys: string[]; run(): void }[] = [
    { button: "zoom-in", keys: ["+", "="], run: () => model.zoom(1.5) },
    { button: "zoom-out", keys: ["-"], run: () => model.zoom(1 / 1.5) },
    { button: "fit-all", keys: ["0"], run: () => model.showAll() },
    { button: "fit-box", keys: ["b"], run: () => model.showBox() },
    { button: "clear-box", keys: ["Escape"], run: () => model.clearBox() },
    { keys: ["Enter"], run: () => model.pair && model.showPair(model.pair) },
  ];
  for (const { button, run } of commands) if (button) byId(button).addEventListener("click", run);

  byId("map").addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const command = commands.find(({ keys }) => keys.includes(key));
    if (command) command.run();
    else if (key in ARROWS) nudgeBox(model, ARROWS[key], event.shiftKey);
    else if (key in PANS) pan(model, PANS[key]);
    else return;
    event.preventDefault();
  });
}
