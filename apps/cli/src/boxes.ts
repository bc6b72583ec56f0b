/** From `--box`, `--boxes` and the ranges of `--where` to boxes on the stored axes. */
import { type Box, OptionError } from "@crcp/engine";
import { DataError, type Dataset } from "@crcp/io";
import { boundReader, NumberReader, quote, readBoxes } from "@crcp/io/internal";
import { type Flags, list, rangesOf } from "./flags.js";
import { coordinateNames, inFile, sourceOf } from "./load.js";
import { axisOf } from "./measure.js";
import { warn } from "./terminal.js";

/** Boxes in the layout of a batch. */
export class Boxes {
  /** The boxes that a range of `--where` misses altogether. Their sides mean nothing. */
  readonly empty = new Set<number>();
  readonly sides: Float64Array;

  /** They start open on every side. */
  constructor(
    readonly count: number,
    private readonly dims: number,
  ) {
    this.sides = new Float64Array(2 * dims * count).map((_, i) =>
      i % (2 * dims) < dims ? -Infinity : Infinity,
    );
  }

  at(box: number): Box {
    const start = 2 * this.dims * box;
    const middle = start + this.dims;
    return { min: this.sides.subarray(start, middle), max: this.sides.subarray(middle, middle + this.dims) };
  }

  /** Intersects one axis of a box with a range. Gives what is wrong with the range, if anything. */
  narrow(box: number, axis: number, low: number, high: number, data: Dataset): string | undefined {
    const { sides } = this;
    const min = 2 * this.dims * box + axis;
    const max = min + this.dims;
    if (data.geographic && axis === 0) {
      // Two arcs of a circle can meet in two pieces, which is no box.
      const bounded = sides[min] > -Infinity || sides[max] < Infinity;
      if (low === -Infinity && high === Infinity) return undefined;
      if (bounded) return "the longitude is bounded twice";
      [sides[min], sides[max]] = [low, high];
      return undefined;
    }
    if (low > high) return `the low side of ${quote(data.axes[axis].name)} is above its high side`;
    sides[min] = Math.max(sides[min], low);
    sides[max] = Math.min(sides[max], high);
    if (sides[min] > sides[max]) {
      this.empty.add(box);
      sides[max] = sides[min];
    }
    return undefined;
  }
}

/** The boxes that the flags ask about: one, open on every side, if they give none. */
export async function boxesOf(data: Dataset, flags: Flags): Promise<Boxes> {
  const { boxes: file, box } = flags;
  const axes = data.coordinateAxes.map((axis) => data.axes[axis]);
  const options = { decimal: flags.decimal, dateOrder: flags.dateOrder ?? data.dateOrder };
  const boxes =
    file === undefined
      ? await typedBoxes(box === undefined ? [] : [box], "--box", data)
      : await inFile(file, async () => {
          const given = await readBoxes(sourceOf(file), axes, options);
          return arrange(given, data, (i, fault) => new DataError(`box ${i + 1}: ${fault}`));
        });
  for (const { column, low, high } of rangesOf(flags)) {
    const axis = axisOf(column, data);
    // With no points there is no telling whether the column holds times.
    if (data.rows.length === 0) continue;
    const usage = `--where ${column}`;
    const [min, max] = [
      await bound(low || "-inf", axis, usage, data),
      await bound(high || "inf", axis, usage, data),
    ];
    for (let i = 0; i < boxes.count; i++) {
      const fault = boxes.narrow(i, axis, min, max, data);
      if (fault) throw new OptionError(`${usage}=${low}..${high}: ${fault}`);
    }
  }
  return boxes;
}

/** Boxes as they are typed after a flag. */
export async function typedBoxes(texts: readonly string[], flag: string, data: Dataset): Promise<Boxes> {
  if (texts.length === 0) return new Boxes(1, data.dims);
  const axes = [...data.coordinateAxes, ...data.coordinateAxes];
  const given: number[] = [];
  for (const sides of texts.map(list)) {
    if (sides.length !== axes.length) {
      throw new OptionError(`${flag} has ${sides.length} values, but needs ${axes.length}: ${order(data)}`);
    }
    for (const [i, side] of sides.entries()) given.push(await bound(side, axes[i], flag, data));
  }
  return arrange(given, data, (i, fault) => new OptionError(`${flag} ${texts[i]}: ${fault}`));
}

function order(data: Dataset): string {
  return ["min", "max"].flatMap((side) => coordinateNames(data).map((name) => `${side} ${name}`)).join(", ");
}

/** From the order of `--coords` to that of the stored axes. */
function arrange(
  given: ArrayLike<number>,
  data: Dataset,
  error: (box: number, fault: string) => Error,
): Boxes {
  const width = data.coordinateAxes.length;
  const boxes = new Boxes(given.length / (2 * width), data.dims);
  let pastPole = false;
  for (let box = 0; box < boxes.count; box++) {
    data.coordinateAxes.forEach((axis, i) => {
      const low = given[2 * width * box + i];
      const high = given[2 * width * box + width + i];
      const fault = boxes.narrow(box, axis, low, high, data);
      if (fault) throw error(box, `${fault} (${low} > ${high}); the order is ${order(data)}`);
      pastPole ||= data.geographic && axis === 1 && (low > 90 || high < -90);
    });
  }
  if (pastPole) warn(`a box lies past a pole; the order is ${order(data)}`);
  return boxes;
}

async function bound(text: string, axis: number, usage: string, data: Dataset): Promise<number> {
  const read = await boundReader(data.axes[axis].kind, new NumberReader(undefined), data.dateOrder);
  let value: number;
  try {
    value = read(text);
  } catch (error) {
    throw error instanceof DataError ? new OptionError(`${usage}: ${error.message}`) : error;
  }
  if (Number.isNaN(value))
    throw new OptionError(`${usage}: ${quote(text)} is no bound; inf or -inf leaves a side open`);
  return value;
}
