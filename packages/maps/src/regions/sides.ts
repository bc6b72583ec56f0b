/** Finds the sides of boxes among a table's columns by their names: `xmin`, `west`, `x1`, `left`, `width`. */
import type { Axis } from "@crcp/table";
import { fold, roleOf } from "@crcp/table";

type Part = "low" | "high" | "top" | "bottom" | "size" | "center" | "corner" | "position" | "0" | "1" | "2";

/** How two columns give a box's extent on one axis. */
export interface Extent {
  columns: [number, number];
  sides(first: number, second: number): [low: number, high: number];
  /** Whether the second column is a size. */
  sized?: boolean;
  /** Whether the first was taken for a corner, though its name would also suit a center. */
  assumed?: boolean;
}

/** Names that tell both the axis and the part. */
const WHOLE: [RegExp, direction: string, Part][] = [
  [/^(west|left|westboundlongitude)$/, "x", "low"],
  [/^(east|right|e|eastboundlongitude)$/, "x", "high"],
  [/^(south|s|southboundlatitude)$/, "y", "low"],
  [/^(north|n|northboundlatitude)$/, "y", "high"],
  [/^top$/, "y", "top"],
  [/^bottom$/, "y", "bottom"],
  [/^(width|w)$/, "x", "size"],
  [/^(height|h)$/, "y", "size"],
  [/^depth$/, "z", "size"],
  [/^(start|from|begin)$/, "time", "low"],
  [/^(end|to|stop|until)$/, "time", "high"],
];
/** What stands before or after the name of an axis. */
const AFFIXES: [string, Part][] = [
  ["minimum|min|lower|low|lo|start|from|begin|west|south|left", "low"],
  ["maximum|max|upper|high|hi|end|to|stop|east|north|right", "high"],
  ["size|extent|length|width|height|d", "size"],
  ["center|centre|centroid|mid|c", "center"],
  ["corner|origin|b", "corner"],
  ["0", "0"],
  ["1", "1"],
  ["2", "2"],
];

function directionOf(name: string): string | undefined {
  return roleOf(name)?.role.replace("longitude", "x").replace("latitude", "y");
}

/** A name without a unit in brackets, or a word such as "bbox" before it. */
function bare(name: string): string {
  return fold(name.replace(/\s*[([][^)\]]*[)\]]\s*$|[\s_](px|[µμu]m|deg)$/i, "")).replace(
    /^(boundingbox|bbox|bounds|box|roi|extent)(?=.)/,
    "",
  );
}

/** What a column's name says: the part of a box, and a direction or the name of an axis. */
export function sideOf(name: string, axes: readonly Axis[]): { of: string; part: Part } | undefined {
  const word = bare(name);
  const axisNamed = (stem: string): string | undefined => {
    const axis = axes.find((axis) => bare(axis.name) === stem);
    if (axis) return directionOf(axis.name) ?? axis.name;
    if (/^(t|time|date|datetime|timestamp)$/.test(stem)) return "time";
    return roleOf(stem)?.stem === "" ? directionOf(stem) : undefined;
  };
  const whole = WHOLE.find(([pattern]) => pattern.test(word));
  if (whole) return { of: whole[1], part: whole[2] };
  const own = axisNamed(word);
  if (own) return { of: own, part: "position" };
  for (const [affix, part] of AFFIXES) {
    for (const pattern of [`^(?:${affix})(.+)$`, `^(.+?)(?:${affix})$`]) {
      const of = axisNamed(new RegExp(pattern).exec(word)?.[1] ?? "");
      if (of) return { of, part };
    }
  }
  return undefined;
}

/** The words by which columns may speak of an axis. */
export function wordsFor({ name, kind }: Axis): string[] {
  return [directionOf(name) ?? name, ...(kind === "number" ? [] : ["time"])];
}

/**
 * The extent on one axis, if the names give one.
 * @param northUp Whether the top of a box is its high side, as on a map and unlike in an image.
 */
export function findExtent(
  words: readonly string[],
  columns: readonly string[],
  axes: readonly Axis[],
  northUp: boolean,
): Extent | undefined {
  const parts = new Map<Part, number>();
  columns.forEach((name, column) => {
    const side = name.length < 100 ? sideOf(name, axes) : undefined;
    if (!side || !words.includes(side.of)) return;
    // Beside an "e", a "w" is the west.
    const part = bare(name) === "w" && columns.some((other) => bare(other) === "e") ? "low" : side.part;
    if (!parts.has(part)) parts.set(part, column);
  });
  type Sides = Extent["sides"];
  const asGiven: Sides = (low, high) => [low, high];
  const sorted: Sides = (a, b) => [Math.min(a, b), Math.max(a, b)];
  const up: Sides = (low, size) => [low, sum(low, size)];
  const down: Sides = (high, size) => [sum(high, -size), high];
  const ways: [Part, Part, Sides][] = [
    ["low", "high", asGiven],
    ["top", "bottom", sorted],
    ["0", "1", asGiven],
    ["1", "2", asGiven],
    ["position", "2", asGiven],
    ["low", "size", up],
    ["corner", "size", up],
    ["0", "size", up],
    ["1", "size", up],
    ["top", "size", northUp ? down : up],
    ["bottom", "size", up],
    ["center", "size", (center, size) => [sum(center, -size / 2), sum(center, size / 2)]],
    ["position", "size", up],
  ];
  for (const [first, second, sides] of ways) {
    const [a, b] = [parts.get(first), parts.get(second)];
    if (a === undefined || b === undefined) continue;
    const sized = second === "size";
    return { columns: [a, b], sides, sized, assumed: sized && first === "position" };
  }
  return undefined;
}

/** The sum in the decimals that were written: a box from 0.7 that is 0.1 wide holds a point at 0.8. */
function sum(a: number, b: number): number {
  const decimals = Math.max(...[a, b].map((value) => /\.(\d+)$/.exec(String(value))?.[1].length ?? 0));
  const plain = !`${a}${b}`.includes("e") && Number.isFinite(a + b);
  return plain ? Number((a + b).toFixed(decimals)) : a + b;
}
