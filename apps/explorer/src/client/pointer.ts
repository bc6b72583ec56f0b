/** Mouse, pen and touch on the picture: telling taps, drags and pinches apart. */
import { zoom } from "./actions.js";
import type { Cloud } from "./cloud.js";
import { byId } from "./dom.js";
import { shapeEdit } from "./edits.js";
import { cursorOf, type Drag, dragFrom, type Grip, gripAt, holds } from "./grips.js";
import type { Model } from "./model.js";

type Pixel = [number, number];

/** A finger that rests this long before it moves draws, and does not scroll the page. */
const HOLD_MILLISECONDS = 300;

/** How far from an edge or a point the pointer may be, and how far it may wobble in a tap. */
function reachOf({ pointerType }: PointerEvent): number {
  return pointerType === "mouse" ? 7 : 16;
}

/** Of regions that overlap there, the smallest is chosen: the others can be reached beside it. */
function pickRegion(model: Model, [px, py]: Pixel): void {
  const found = model.listedOutlines
    .map((outlines, listed) => ({ outlines, listed }))
    .filter(({ outlines }) => holds(model.view, outlines, px, py))
    .map(({ outlines, listed }) => ({
      listed,
      area: outlines.reduce((sum, { bounds: { x0, y0, x1, y1 } }) => sum + (x1 - x0) * (y1 - y0), 0),
    }))
    .sort((p, q) => p.area - q.area);
  if (found.length > 0) model.choose(shapeEdit(model, { listed: found[0].listed }), {});
}

export function attachPointer(model: Model, cloud: Cloud): void {
  const map = byId("map");
  const pressed = new Map<number, Pixel>();
  /** The press of a lone pointer. It is a tap until it has `moved`. */
  let press: { start: Pixel; time: number; drag: Drag; moved: boolean } | undefined;

  const position = (event: MouseEvent): Pixel => {
    const { left, top } = map.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const gripOf = (event: PointerEvent): Grip => {
    if (event.shiftKey || event.button === 1) return "pan";
    return gripAt(model, ...position(event), reachOf(event));
  };
  const name = (event: PointerEvent): void => {
    const [px, py] = position(event);
    const point = cloud.pointAt(px, py, reachOf(event));
    model.update({ named: point === undefined ? undefined : { point, px, py } });
  };
  const abandon = (): void => {
    if (press) model.abandon(press.drag);
    press = undefined;
  };

  map.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    const start = position(event);
    map.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, start);
    if (pressed.size > 1) abandon();
    else
      press = {
        start,
        time: event.timeStamp,
        drag: dragFrom(model, cloud, gripOf(event), ...start),
        moved: false,
      };
  });

  map.addEventListener("pointermove", (event) => {
    const [px, py] = position(event);
    const before = pressed.get(event.pointerId);
    if (!before) {
      map.style.cursor = cursorOf(gripOf(event));
      return name(event);
    }
    pressed.set(event.pointerId, [px, py]);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const spread = (x: number, y: number): number => Math.max(1, Math.hypot(x - other[0], y - other[1]));
      const middle = (x: number, y: number): Pixel => [(x + other[0]) / 2, (y + other[1]) / 2];
      return zoom(model, spread(px, py) / spread(...before), middle(...before), middle(px, py));
    }
    if (!press) return;
    if (!press.moved) {
      if (Math.hypot(px - press.start[0], py - press.start[1]) < reachOf(event)) return;
      press.moved = true;
      model.update({ named: undefined });
    }
    press.drag(px, py);
  });

  map.addEventListener("pointerup", (event) => {
    pressed.delete(event.pointerId);
    if (press && !press.moved) {
      name(event);
      if (model.state.tool === "pick") pickRegion(model, press.start);
    }
    press = undefined;
  });
  map.addEventListener("pointercancel", (event) => {
    pressed.delete(event.pointerId);
    abandon();
  });
  // Where the page scrolls, the browser takes a swipe up or down for itself, unless it is told not to.
  const keepTouch = (event: TouchEvent): void => {
    const held = pressed.size > 1 || (press && event.timeStamp - press.time > HOLD_MILLISECONDS);
    if (event.cancelable && (held || model.state.tool === "pan")) event.preventDefault();
  };
  map.addEventListener("touchmove", keepTouch, { passive: false });
  // A finger leaves as soon as it lifts, and the name of the point that it tapped has to stay.
  map.addEventListener(
    "pointerleave",
    (event) => event.pointerType === "touch" || model.update({ named: undefined }),
  );

  // In one column the answer lies above the picture, which must not shift under the pointer.
  const answer = byId("answer");
  map.addEventListener("pointerdown", () => answer.style.setProperty("height", `${answer.offsetHeight}px`));
  map.addEventListener("lostpointercapture", () => answer.style.removeProperty("height"));

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(model, 2 ** (-pixels / 300), position(event));
  };
  map.addEventListener("wheel", onWheel, { passive: false });
}
