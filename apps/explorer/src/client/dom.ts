/** The page's elements. Text enters the page only as text nodes, never as markup. */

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

export function swatch(css: string): HTMLElement {
  return element("i", { class: "swatch", style: `background:${css}` });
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
