/** Times in ISO 8601. All those of a column have one precision, without which pandas does not parse them. */
import { type DataType, decoded, isNull, looseCells, TYPE, type Vector } from "@crcp/table";

type Ticks = Extract<DataType, { typeId: 9 | 10 }>;

function valuesOf(type: DataType): DataType {
  return type.typeId === TYPE.Dictionary ? type.dictionary : type;
}

/** Whether the values are timestamps or times of day. */
export function hasTicks(type: DataType): boolean {
  return valuesOf(type).typeId === TYPE.Timestamp || valuesOf(type).typeId === TYPE.Time;
}

/** The decimals of a second that such a vector needs: 0, 3, 6 or 9. */
export function decimalsOf(given: Vector): number {
  const vector = decoded(given);
  const { unit } = vector.type as Ticks;
  let decimals = 0;
  let step = 1000n ** BigInt(unit);
  for (let i = 0; i < vector.length && step > 1n; i++) {
    while (!isNull(vector, i) && BigInt(vector.values?.[i] ?? 0) % step !== 0n)
      [decimals, step] = [decimals + 3, step / 1000n];
  }
  return decimals;
}

/** A timestamp ends in Z only if it has a zone, and a date has no time. Any other vector is given back. */
export function timesAsText(given: Vector, decimals: number): Vector {
  const type = valuesOf(given.type);
  if (!hasTicks(type) && type.typeId !== TYPE.Date) return given;
  const vector = decoded(given);
  const spell = (ticks: bigint): string | null => {
    if (type.typeId === TYPE.Date)
      return new Date(Number(ticks) * (type.unit ? 1 : 86_400_000)).toJSON()?.slice(0, -14);
    const nanoseconds = ticks * 1000n ** BigInt(3 - (type as Ticks).unit);
    const rest = ((nanoseconds % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
    const seconds = new Date(Number((nanoseconds - rest) / 1_000_000n)).toJSON()?.slice(0, -5);
    if (!seconds) return String(ticks);
    const fraction = decimals > 0 ? `.${String(rest).padStart(9, "0").slice(0, decimals)}` : "";
    return type.typeId === TYPE.Timestamp
      ? seconds + fraction + (type.timezone ? "Z" : "")
      : seconds.slice(11) + fraction;
  };
  return looseCells(
    Array.from({ length: vector.length }, (_, i) =>
      isNull(vector, i) ? null : spell(BigInt(vector.values?.[i] ?? 0)),
    ),
  );
}
