/** The page's elements. Text enters the page only as text nodes, never as markup. */
import { rgb } from "d3-color";
import { type Outline, pathData, pixelPaths } from "../common/outline.js";
import type { View } from "../common/view.js";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Leaves equal content alone: most steps of a drag change no answer, and then cost no layout. */
export function update(id: string, children: HTMLElement[]): void {
  const parent = byId(id);
  const same =
    parent.children.length === children.length &&
    children.every((child, i) => child.isEqualNode(parent.children[i]));
  if (!same) parent.replaceChildren(...children);
}

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function swatch(css: string): HTMLElement {
  return element("i", { class: "swatch", style: `background:${css}` });
}

/** A color as one element of an image's pixels, in this machine's byte order. */
export function pixelOf(css: string, opacity = 1): number {
  const { r, g, b } = rgb(css);
  return new Uint32Array(Uint8Array.of(r, g, b, 255 * opacity).buffer)[0];
}

/** The drawing context of a canvas, with one pixel for each pixel of the screen. */
export function sizedContext(id: string, width: number, height: number): CanvasRenderingContext2D {
  const canvas = byId<HTMLCanvasElement>(id);
  const across = Math.max(1, Math.round(width * devicePixelRatio));
  const down = Math.max(1, Math.round(height * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  return canvas.getContext("2d") as CanvasRenderingContext2D;
}

export function pathIn(view: View, outline: Outline, part: "rings" | "edges"): Path2D {
  return new Path2D(pathData(pixelPaths(outline[part], outline.bounds, view)));
}
