/** The indexes that Python's `Index` objects stand for. */
import {
  betweenOf,
  type End,
  endsOf,
  isOrdered,
  type Members,
  readLimits,
  type Study,
} from "@crcp/dataset/internal";
import type { CrcpIndex, QueryOptions } from "@crcp/engine";
import { readOptions } from "@crcp/files/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { quote } from "@crcp/table";
import { type Layout, sendColumns } from "./jobs.js";
import { KEYWORDS, optionsOf } from "./keywords.js";
import { open, type Request } from "./open.js";

interface Held {
  study: Study;
  members: Members;
  index: CrcpIndex;
  /** The last question's keywords as JSON, and what they mean. */
  asked?: [string, QueryOptions];
}

export interface IndexRequest extends Request {
  index: number;
  box: number[] | null;
  width: number;
}

const held = new Map<number, Held>();

export function forgetIndexes(numbers: readonly number[]): void {
  for (const number of numbers) held.delete(number);
}

export async function openIndex(request: IndexRequest): Promise<null> {
  const { study } = await open(request, { lazy: false });
  const [frame] = study.frames;
  if (frame) {
    throw new OptionError(
      msg`one index would pair points with different values of ${quote(frame.column)}; choose one with ${option("where")}, or add ${option("by", "none")}`,
    );
  }
  const members = study.membersInRange();
  held.set(request.index, { study, members, index: study.index(members) });
  return null;
}

async function queryOptions(one: Held, keywords: object): Promise<QueryOptions> {
  const key = JSON.stringify(keywords);
  if (one.asked?.[0] === key) return one.asked[1];
  const { study, members, index } = one;
  const options = readOptions(optionsOf(keywords, "closest"), KEYWORDS.closest, "the index");
  const { first, second, sameColor } = await endsOf(study, betweenOf(options), options);
  const chosen = ({ colors, mask }: End) => {
    if (!mask) return colors;
    const isOn = (point: number): boolean =>
      mask[point] === 1 && (colors?.includes(study.data.colors[point]) ?? true);
    return index.select((position) => isOn(members ? members[position] : position));
  };
  const [from, to] = [chosen(first), chosen(second)];
  const between =
    from || to ? { between: [from ?? "any", to ?? "any"], ordered: isOrdered(options, study) } : {};
  one.asked = [key, { ...readLimits(study.data, options), ...between, sameColor } as QueryOptions];
  return one.asked[1];
}

/** Boxes on the stored axes, from sides in the order of the coordinates. */
function sidesOf({ study: { data } }: Held, given: ArrayLike<number>, width: number): Float64Array {
  const { coordinateAxes, axes, dims } = data;
  const count = coordinateAxes.length;
  if (width !== 2 * count) {
    const names = coordinateAxes.map((axis) => axes[axis].name).join(", ");
    throw new OptionError(
      `a box needs ${2 * count} numbers, the low and then the high sides of ${names}, but has ${width}`,
    );
  }
  const sides = new Float64Array((given.length / count) * dims);
  for (let corner = 0; corner * dims < sides.length; corner++) {
    if (dims > count) sides.fill(corner % 2 ? Infinity : -Infinity, corner * dims, (corner + 1) * dims);
    for (let i = 0; i < count; i++) {
      const side = given[corner * count + i];
      sides[corner * dims + coordinateAxes[i]] = axes[coordinateAxes[i]].single ? Math.fround(side) : side;
    }
  }
  return sides;
}

function positionOf({ study, members }: Held, point: number): number {
  return point < 0 ? -1 : study.data.rows[members ? members[point] : point] - 1;
}

export async function closestPair({ index: number, box, keywords }: IndexRequest): Promise<number[] | null> {
  const one = held.get(number) as Held;
  const { index } = one;
  if (box && !(Array.isArray(box) && box.every((side) => typeof side === "number")))
    throw new OptionError("a box must be a list of numbers");
  const sides = box && sidesOf(one, box, box.length);
  const range = sides ? { min: sides.subarray(0, index.dims), max: sides.subarray(index.dims) } : undefined;
  const pair = index.closestPair(range, await queryOptions(one, keywords));
  return pair ? [positionOf(one, pair.a), positionOf(one, pair.b), pair.distance] : null;
}

export async function closestPairs(
  { index: number, width, keywords }: IndexRequest,
  body: Buffer,
): Promise<Layout> {
  const one = held.get(number) as Held;
  const { study, index } = one;
  const given = new Float64Array(body.buffer, body.byteOffset, body.length / 8);
  const sides = given.length === 0 ? given : sidesOf(one, given, width);
  const { a, b, distance } = await study.runner.closestPairBatch(
    index,
    sides,
    await queryOptions(one, keywords),
  );
  const columns = {
    a: a.map((point) => positionOf(one, point)),
    b: b.map((point) => positionOf(one, point)),
    distance: distance.map((length, i) => (b[i] < 0 ? NaN : length)),
  };
  sendColumns(columns);
  return { columns: Object.keys(columns).map((name) => ({ name, field: name })), extends: false };
}
