/** Mouse, pen and touch on the picture: drawing, moving and resizing the box, panning and zooming. */
import type { Rect } from "../common/view.js";
import { byId } from "./dom.js";
import type { Model } from "./model.js";

/** What a drag does with each new position of the pointer. */
type Drag = (px: number, py: number) => void;

/** The sides of the box under the pointer, or "inside", or neither. */
type Grip = { x?: "x0" | "x1"; y?: "y0" | "y1" } | "inside" | undefined;

/** A press that moves less than this many pixels is a click, and changes nothing. */
const CLICK_PIXELS = 3;

function gripAt({ view, rect }: Model, px: number, py: number, reach: number): Grip {
  const { x0, y0: top, x1, y1: bottom } = view.pixels(rect);
  if (px < x0 - reach || px > x1 + reach || py < top - reach || py > bottom + reach) return undefined;
  // The sides of a small box reach less far in, which leaves a middle to move it by.
  const dx = Math.min(reach, (x1 - x0) / 4);
  const dy = Math.min(reach, (bottom - top) / 4);
  const x = px < x0 + dx ? "x0" : px > x1 - dx ? "x1" : undefined;
  const y = py < top + dy ? "y1" : py > bottom - dy ? "y0" : undefined;
  if (x || y) return { x, y };
  // Where the box fills the view, there would be no room left to draw a new one.
  return x0 < 0 && top < 0 && x1 > view.size.width && bottom > view.size.height ? undefined : "inside";
}

function cursorOf(grip: Grip): string {
  if (typeof grip !== "object") return grip ? "move" : "crosshair";
  return `${grip.y ? { y0: "s", y1: "n" }[grip.y] : ""}${grip.x ? { x0: "w", x1: "e" }[grip.x] : ""}-resize`;
}

function ordered({ x0, y0, x1, y1 }: Rect): Rect {
  return { x0: Math.min(x0, x1), y0: Math.min(y0, y1), x1: Math.max(x0, x1), y1: Math.max(y0, y1) };
}

export function shifted({ x0, y0, x1, y1 }: Rect, dx: number, dy: number): Rect {
  return { x0: x0 + dx, y0: y0 + dy, x1: x1 + dx, y1: y1 + dy };
}

function boxDrag(model: Model, grip: Grip, x0: number, y0: number): Drag {
  const { rect } = model;
  return (px, py) => {
    const x = model.view.x(px);
    const y = model.view.y(py);
    if (grip === "inside") model.setRect(shifted(rect, x - x0, y - y0));
    else if (grip)
      model.setRect(ordered({ ...rect, ...(grip.x && { [grip.x]: x }), ...(grip.y && { [grip.y]: y }) }));
    else model.setRect(ordered({ x0, y0, x1: x, y1: y }));
  };
}

/** `onHover` hears of a pointer that moves without dragging. */
export function attachPointer(model: Model, onHover: (px: number, py: number) => void): void {
  const map = byId("map");
  const pressed = new Map<number, [number, number]>();
  let panning = false;
  let drag: Drag | undefined;

  for (const id of ["tool-box", "tool-pan"]) {
    byId(id).addEventListener("click", () => {
      panning = id === "tool-pan";
      byId("tool-box").setAttribute("aria-pressed", String(!panning));
      byId("tool-pan").setAttribute("aria-pressed", String(panning));
    });
  }

  const position = (event: MouseEvent): [number, number] => {
    const { left, top } = map.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const gripOf = (event: PointerEvent): Grip =>
    gripAt(model, ...position(event), event.pointerType === "touch" ? 16 : 7);

  map.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    const [startX, startY] = position(event);
    map.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, [startX, startY]);
    const x = model.view.x(startX);
    const y = model.view.y(startY);
    const act: Drag =
      panning || event.shiftKey || event.button === 1
        ? (px, py) => model.setView(model.view.pinned(x, y, px, py))
        : boxDrag(model, gripOf(event), x, y);
    const awaitMotion: Drag = (px, py) => {
      if (Math.hypot(px - startX, py - startY) < CLICK_PIXELS) return;
      drag = act;
      act(px, py);
    };
    drag = pressed.size === 1 ? awaitMotion : undefined;
  });

  map.addEventListener("pointermove", (event) => {
    const [px, py] = position(event);
    const before = pressed.get(event.pointerId);
    if (!before) {
      map.style.cursor = panning || event.shiftKey ? "grab" : cursorOf(gripOf(event));
      return onHover(px, py);
    }
    pressed.set(event.pointerId, [px, py]);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return drag?.(px, py);
    const spread = (x: number, y: number): number => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    model.zoom(spread(px, py) / spread(...before), ...other);
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    map.addEventListener(type, (event) => pressed.delete(event.pointerId));
  }

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    model.zoom(2 ** (-pixels / 300), ...position(event));
  };
  map.addEventListener("wheel", onWheel, { passive: false });
}
