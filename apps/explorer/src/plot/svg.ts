/** SVG elements as strings. */
import { escaped } from "../markup.js";

type Attributes = Record<string, string | number>;

/** A tenth of a pixel is as fine as anyone sees. */
function tenths(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

/** `children` are markup: users' words go through `text`. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? tenths(value) : escaped(value)}"`,
  );
  return `<${name}${pairs.join("")}${children.length > 0 ? `>${children.join("")}</${name}>` : "/>"}\n`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return tag("text", { x, y, ...attributes }, escaped(words));
}
