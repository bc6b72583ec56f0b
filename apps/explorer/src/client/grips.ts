/** What lies under the pointer, and what a drag from there does. */
import type { Corner, Outline } from "../common/outline.js";
import { placeOf, weightOf } from "../common/scene.js";
import { ordered, type Rect, type View } from "../common/view.js";
import type { Cloud } from "./cloud.js";
import { pathIn } from "./dom.js";
import {
  ballThrough,
  boxEdit,
  lassoOf,
  loneRect,
  movedTo,
  mover,
  placeAt,
  shapeEdit,
  usableTool,
} from "./edits.js";
import { type Model, toolFor } from "./model.js";

/** What a drag does with each new position of the pointer. It is also the gesture that undo takes back. */
export type Drag = (px: number, py: number) => void;

export type Grip =
  | "pan"
  | "draw"
  | "move"
  | "radius"
  | { readonly rect: Rect; readonly x?: "x0" | "x1"; readonly y?: "y0" | "y1"; readonly compass: string };

/** A lasso gains a corner for each stretch of this many pixels. */
const LASSO_STEP_PIXELS = 6;

const probe = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

export function holds(view: View, outlines: readonly Outline[], px: number, py: number): boolean {
  return outlines.some((outline) => probe.isPointInPath(pathIn(view, outline, "rings"), px, py, "evenodd"));
}

/** Tries each copy of the box that is in sight. */
function boxGrip(view: View, box: Rect, px: number, py: number, reach: number): Grip {
  for (const shift of view.turnsOf(box.x0, box.x1)) {
    const rect = { ...box, x0: box.x0 + shift, x1: box.x1 + shift };
    const { x0, y0: top, x1, y1: bottom } = view.pixels(rect);
    if (px < x0 - reach || px > x1 + reach || py < top - reach || py > bottom + reach) continue;
    // The sides of a small box reach less far in, which leaves a middle to move it by.
    const dx = Math.min(reach, (x1 - x0) / 4);
    const dy = Math.min(reach, (bottom - top) / 4);
    const across = px < x0 + dx ? "w" : px > x1 - dx ? "e" : "";
    const along = py < top + dy ? "n" : py > bottom - dy ? "s" : "";
    const x = across ? (across === "w" ? "x0" : "x1") : undefined;
    const y = along ? ((along === "n") === view.up > 0 ? "y1" : "y0") : undefined;
    if (x || y) return { rect, x, y, compass: along + across };
    return x0 < 0 && top < 0 && x1 > view.size.width && bottom > view.size.height ? "pan" : "move";
  }
  return "draw";
}

/** A tool grips only its own kind of region. Inside one that fills the view, a drag pans: no edge would show it move. */
export function gripAt(model: Model, px: number, py: number, reach: number): Grip {
  const { view, shapeOutlines } = model;
  const tool = usableTool(model);
  if (tool === "pan" || tool === "pick") return "pan";
  if (tool !== toolFor(model.state.choices.shape)) return "draw";
  const rect = loneRect(model);
  if (rect) return boxGrip(view, rect, px, py, reach);
  const near = (x: number, y: number, pixels: number): boolean => {
    probe.lineWidth = 2 * pixels;
    return shapeOutlines.some((outline) => probe.isPointInStroke(pathIn(view, outline, "edges"), x, y));
  };
  const inside = holds(view, shapeOutlines, px, py);
  if (tool === "circle" && near(px, py, inside ? reach / 2 : reach)) return "radius";
  if (!inside) return "draw";
  const { width, height } = view.size;
  return [0, width].every((x) => [0, height].every((y) => holds(view, shapeOutlines, x, y))) ? "pan" : "move";
}

export function cursorOf(grip: Grip): string {
  if (typeof grip === "string")
    return { pan: "grab", draw: "crosshair", move: "move", radius: "nwse-resize" }[grip];
  return `${grip.compass}-resize`;
}

type Editor = (px: number, py: number) => Parameters<Model["choose"]>[0];

function lassoEditor(model: Model, startX: number, startY: number): Editor {
  const corners: Corner[] = [placeAt(model, startX, startY)];
  let last = [startX, startY];
  return (px, py) => {
    if (Math.hypot(px - last[0], py - last[1]) < LASSO_STEP_PIXELS) return {};
    last = [px, py];
    corners.push(placeAt(model, px, py));
    return corners.length < 3 ? {} : shapeEdit(model, lassoOf(model, corners));
  };
}

/** On the axes that are not drawn, a new circle lies as deep as the nearest point. */
function circleEditor(model: Model, cloud: Cloud, startX: number, startY: number): Editor {
  const { scene } = model;
  const nearest = cloud.pointAt(startX, startY, Infinity);
  const place = nearest === undefined ? [] : placeOf(scene, nearest);
  const depths = scene.axes.map((_, axis) => (weightOf(scene, axis) > 0 ? (place[axis] ?? 0) : 0));
  const center = movedTo(model, depths, placeAt(model, startX, startY));
  return (px, py) => shapeEdit(model, ballThrough(model, center, placeAt(model, px, py)));
}

function editorOf(model: Model, cloud: Cloud, grip: Grip, startX: number, startY: number): Editor {
  const { shape } = model.state.choices;
  if (typeof grip === "object") {
    return (px, py) => {
      const [x, y] = placeAt(model, px, py);
      return boxEdit(
        model,
        ordered({ ...grip.rect, ...(grip.x && { [grip.x]: x }), ...(grip.y && { [grip.y]: y }) }),
      );
    };
  }
  if (grip === "radius" && shape && "center" in shape)
    return (px, py) => ({ shape: ballThrough(model, shape.center, placeAt(model, px, py)) });
  if (grip === "move") {
    const move = mover(model);
    const [x, y] = [model.view.x(startX), model.view.y(startY)];
    return (px, py) => move?.(model.view.x(px) - x, model.view.y(py) - y) ?? {};
  }
  const tool = usableTool(model);
  if (tool === "lasso") return lassoEditor(model, startX, startY);
  if (tool === "circle") return circleEditor(model, cloud, startX, startY);
  const [x0, y0] = placeAt(model, startX, startY);
  return (px, py) => {
    const [x1, y1] = placeAt(model, px, py);
    return boxEdit(model, ordered({ x0, y0, x1, y1 }));
  };
}

export function dragFrom(model: Model, cloud: Cloud, grip: Grip, startX: number, startY: number): Drag {
  if (grip === "pan") {
    const [x, y] = [model.view.x(startX), model.view.y(startY)];
    return (px, py) => model.update({ view: model.view.pinned(x, y, px, py) });
  }
  const edit = editorOf(model, cloud, grip, startX, startY);
  const drag: Drag = (px, py) => model.choose(edit(px, py), drag);
  return drag;
}
