/** Puts the question to one index, box by box. */
import { type Box, type Color, OptionError, type Pair, type PairColumns } from "@crcp/engine";
import type { Dataset } from "@crcp/io";
import { quote, suggest, toLabel } from "@crcp/io/internal";
import type { Boxes } from "./boxes.js";
import { type Flags, filtersOf } from "./flags.js";
import { isNamed, MANY_BOXES, type Part, prepare } from "./parts.js";
import { warn, withProgress } from "./terminal.js";

/** A pair in a box, or word that the box holds none. */
export interface Answer {
  box: number;
  pair?: Pair;
}

export interface Question {
  top?: number;
  nearest?: boolean;
  maxDistance?: number;
  /** Labels. With no second set, the other end has any color that differs from the first end's. */
  between?: [Set<string>, Set<string> | undefined];
}

export function questionOf(data: Dataset, flags: Flags): Question {
  const { top, nearest, maxDistance: limit, between, and } = flags;
  if (limit?.unit && !data.geographic) {
    throw new OptionError(
      `--max-distance takes ${limit.unit} only under geo; give it in the unit of the coordinates`,
    );
  }
  if (and && !between)
    throw new OptionError("--and needs --between, which names the colors of the first end");
  const known = (names: readonly string[]): Set<string> => {
    const labels = names.map((name) => (data.labels.includes(name) ? name : toLabel(name)));
    for (const label of labels.filter((name) => !data.labels.includes(name))) {
      const message = `no point has the color ${quote(label)}; ${suggest(label, data.labels)}`;
      // The color may be spelled well, and only absent from the rows that were kept.
      if (filtersOf(flags).length > 0 || data.rows.length === 0) warn(message);
      else throw new OptionError(message);
    }
    return new Set(labels);
  };
  const maxDistance =
    limit && Number((limit.value * (limit.unit === "km" ? 1000 : 1)).toPrecision(limit.unit ? 15 : 17));
  return { top, nearest, maxDistance, between: between && [known(between), and && known(and)] };
}

export async function answersOf(
  part: Part,
  boxes: Boxes,
  question: Question,
  flags: Flags,
): Promise<Iterable<Answer>> {
  const { index } = part;
  const { top, nearest, maxDistance } = question;
  const between = question.between && colorsOf(part, question.between);
  const options = { maxDistance, between };
  const single = top === undefined && !nearest;
  if (single && !between && isNamed(index)) await prepare(index, shapesOf(boxes), flags);

  let pairsIn: (box: number) => Iterable<Pair | undefined>;
  if (nearest) pairsIn = (box) => pairsOf(index.nearestForeign(boxes.at(box), options));
  else if (top === Infinity) pairsIn = (box) => index.pairsWithin(boxes.at(box), options);
  else if (top !== undefined) pairsIn = (box) => index.closestPairs(boxes.at(box), { ...options, k: top });
  else if (boxes.count >= MANY_BOXES) {
    const { closestPairBatchAsync } = await import("@crcp/engine/threads");
    const batch = await withProgress("Answering", (onProgress) =>
      closestPairBatchAsync(index, boxes.sides, { ...options, threads: flags.threads, onProgress }),
    );
    pairsIn = (box) => [pairAt(batch, box)];
  } else pairsIn = (box) => [index.closestPair(boxes.at(box), options)];

  return (function* answers(): Generator<Answer> {
    for (let box = 0; box < boxes.count; box++) {
      let found = false;
      for (const pair of boxes.empty.has(box) ? [] : pairsIn(box)) {
        if (!pair) continue;
        found = true;
        yield { box, pair };
      }
      if (!found) yield { box };
    }
  })();
}

function colorsOf(
  { index, label }: Part,
  [first, second]: NonNullable<Question["between"]>,
): [Color[], Color[]] {
  return [
    index.colors.filter((color) => first.has(label(color))),
    index.colors.filter((color) => !second || second.has(label(color))),
  ];
}

/** One box for each pattern of open and closed sides. */
function shapesOf(boxes: Boxes): Box[] {
  const shapes = new Map<number, Box>();
  const width = boxes.sides.length / boxes.count;
  for (let box = 0; box < boxes.count; box++) {
    let shape = 0;
    for (let i = 0; i < width; i++) shape = 2 * shape + Number(Number.isFinite(boxes.sides[box * width + i]));
    if (!shapes.has(shape)) shapes.set(shape, boxes.at(box));
  }
  return [...shapes.values()];
}

function pairAt({ a, b, distance }: PairColumns, i: number): Pair | undefined {
  return b[i] < 0 ? undefined : { a: a[i], b: b[i], distance: distance[i] };
}

function* pairsOf(columns: PairColumns): Generator<Pair | undefined> {
  for (let i = 0; i < columns.a.length; i++) yield pairAt(columns, i);
}
