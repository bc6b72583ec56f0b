/** A swatch for each color of the data. The commonest colors get the swatches that differ most. */
import { hcl, rgb } from "d3-color";
import type { Scene } from "../types.js";

const FIRST = [
  "#2f6fde",
  "#f28e1c",
  "#1fa35c",
  "#e0393e",
  "#8e5bd0",
  "#8c5a3c",
  "#e86cb8",
  "#17b3c7",
  "#a9ab1e",
];
const GOLDEN_ANGLE = 137.508;

/** Few enough that a plot can draw one path for each. */
export const SWATCHES: readonly string[] = Array.from({ length: 96 }, (_, i) =>
  (i < FIRST.length ? rgb(FIRST[i]) : hcl(i * GOLDEN_ANGLE, 55, [36, 72, 54][i % 3])).formatHex(),
);

/** For points that take no part in the query. */
export const MUTED = "#d9dce1";
export const INK = "#16191f";

export class Palette {
  /** The colors, commonest first. */
  readonly ranking: number[];
  /** For each color, a position in `SWATCHES`. */
  readonly swatches: Uint8Array;

  /** @param scenes They have the same labels. */
  constructor(...scenes: Scene[]) {
    const [{ labels }] = scenes;
    const counts = new Uint32Array(labels.length);
    for (const { colors } of scenes) for (let i = 0; i < colors.length; i++) counts[colors[i]]++;
    this.ranking = [...labels.keys()]
      .filter((color) => counts[color] > 0)
      .sort((p, q) => counts[q] - counts[p]);
    this.swatches = new Uint8Array(labels.length);
    for (const [rank, color] of this.ranking.entries()) this.swatches[color] = rank % SWATCHES.length;
  }

  css(color: number): string {
    return SWATCHES[this.swatches[color]];
  }
}
