/** Changes of the view, which buttons, keys and the pointer share. */
import type { Pair } from "@crcp/geometry";
import type { Corner } from "../common/outline.js";
import { clamp } from "../common/view.js";
import { byId } from "./dom.js";
import type { Model } from "./model.js";

/** Zooms by `factor`, and puts the place under the pixel `from` at the pixel `to`. */
export function zoom(
  model: Model,
  factor: number,
  from: Corner = [model.view.size.width / 2, model.view.size.height / 2],
  to: Corner = from,
): void {
  const { view, plane } = model;
  const home = plane.whole(view.size).sy;
  const sy = clamp(view.sy * factor, Math.min(view.sy, home / (view.geo ? 2 : 8)), home * 1e12);
  model.update({ view: view.pinned(view.x(from[0]), view.y(from[1]), ...to, sy) });
}

export function showPair(model: Model, pair: Pair | undefined): void {
  const { plane, view } = model;
  if (pair) model.update({ view: plane.closeUp(pair, plane.whole(view.size), view.size) });
}

/** In one column, the picture may be scrolled away from the control that changed it. */
export function scrollToPicture(): void {
  for (const id of ["tools", "map"]) byId(id).scrollIntoView({ block: "nearest" });
}

export function showRegion(model: Model): void {
  model.update({ view: model.regionView() });
}
