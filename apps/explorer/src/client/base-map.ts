/** The coasts and borders under a map's points. Like those, they go straight into the pixels, which beats stroking. */
import { COAST_STEP, type Coast, STEP_ZERO } from "../common/coasts.js";
import { clamp, type View } from "../common/view.js";
import { pixelOf } from "./dom.js";

/** The lines are right to about a step. They fade as a step grows to this many pixels, where they would mislead. */
const COARSEST_PIXELS = 16;

/** Draws only on pixels that are still clear. */
export function drawBaseMap(coasts: readonly Coast[], view: View, image: ImageData): void {
  const opacity = clamp(2 - (2 * COAST_STEP * view.sy) / COARSEST_PIXELS, 0, 1);
  if (!view.geo || opacity === 0) return;
  const { width, height } = image;
  const pixels = new Uint32Array(image.data.buffer);
  const inks = ["#7389a5", "#b0b6c1"].map((css) => pixelOf(css, opacity));
  const across = COAST_STEP * view.sx * devicePixelRatio;
  const down = -COAST_STEP * view.sy * devicePixelRatio;
  for (const shift of view.turns) {
    for (const [border, startX, startY, moves] of coasts) {
      const ink = inks[+border];
      let x = view.px(startX * COAST_STEP + shift) * devicePixelRatio;
      let y = view.py(startY * COAST_STEP) * devicePixelRatio;
      for (let i = 0; i < moves.length; i += 2) {
        const dx = (moves.charCodeAt(i) - STEP_ZERO) * across;
        const dy = (moves.charCodeAt(i + 1) - STEP_ZERO) * down;
        const length = Math.max(Math.abs(dx), Math.abs(dy));
        const inSight = x > -length && x < width + length && y > -length && y < height + length;
        for (let along = 0; inSight && along < length; along++) {
          const px = x + (dx * along) / length;
          const py = y + (dy * along) / length;
          if (px >= 0 && px < width && py >= 0 && py < height) pixels[(py | 0) * width + (px | 0)] ||= ink;
        }
        x += dx;
        y += dy;
      }
    }
  }
}
