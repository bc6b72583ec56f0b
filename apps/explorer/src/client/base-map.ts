/** The coasts and borders under a map's points. */
import { COAST_STEP, type Coast, STEP_ZERO } from "../common/coasts.js";
import { boundsOf, type Corner } from "../common/outline.js";
import { clamp, type View } from "../common/view.js";

/** The lines are right to about a step. They fade as a step grows to this many pixels, where they would mislead. */
const COARSEST_PIXELS = 16;
/** Corners closer than this to the last one drawn are skipped. */
const FINEST_PIXELS = 2;

export function baseMap(coasts: readonly Coast[]): (context: CanvasRenderingContext2D, view: View) => void {
  const lines = coasts.map(([border, x, y, moves]) => {
    const path: Corner[] = [[x * COAST_STEP, y * COAST_STEP]];
    for (let i = 0; i < moves.length; i += 2) {
      const [dx, dy] = [moves.charCodeAt(i) - STEP_ZERO, moves.charCodeAt(i + 1) - STEP_ZERO];
      path.push([path[i / 2][0] + dx * COAST_STEP, path[i / 2][1] + dy * COAST_STEP]);
    }
    return { border, path, bounds: boundsOf([path]) };
  });
  return (context, view) => {
    const opacity = clamp(2 - (2 * COAST_STEP * view.sy) / COARSEST_PIXELS, 0, 1);
    if (!view.geo || opacity === 0) return;
    const { turns, rect } = view;
    context.save();
    Object.assign(context, {
      globalAlpha: opacity,
      globalCompositeOperation: "destination-over",
      lineWidth: 1,
    });
    for (const { border, path, bounds } of lines) {
      if (bounds.y1 < rect.y0 || bounds.y0 > rect.y1) continue;
      for (const shift of turns) {
        if (bounds.x1 + shift < rect.x0 || bounds.x0 + shift > rect.x1) continue;
        context.strokeStyle = border ? "#a9afbb" : "#6f86a1";
        context.beginPath();
        for (let i = 0, lastX = Infinity, lastY = 0; i < path.length; i++) {
          const px = view.px(path[i][0] + shift);
          const py = view.py(path[i][1]);
          if (Math.abs(px - lastX) + Math.abs(py - lastY) < FINEST_PIXELS && i + 1 < path.length) continue;
          context.lineTo(px, py);
          lastX = px;
          lastY = py;
        }
        context.stroke();
      }
    }
    context.restore();
  };
}
