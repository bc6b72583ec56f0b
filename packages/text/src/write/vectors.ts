/** Spells numbers and joins lines in WebAssembly. Each gives nothing where that is missing or has too little room. */
import type { Spans } from "@crcp/table";
import { vectorUnit } from "../vector-unit.js";

/** No number takes more bytes. */
const LONGEST = 25;
/** Fields are not worth copying a pool for that holds more bytes than this for each. */
const POOL_PER_FIELD = 512;
/** Fewer numbers or fields are written before the module would have loaded. */
const FEWEST = 256;

/** Each as `String` spells it, and NaN as nothing. */
export function spellInVectors(values: Float64Array): Spans | undefined {
  const { length } = values;
  const unit = length < FEWEST ? undefined : vectorUnit();
  if (!unit || unit.FREE + (12 + LONGEST) * (length + 1) > unit.buffer.byteLength) return undefined;
  const staged = new Float64Array(unit.buffer, unit.FREE, length);
  const offsets = new Int32Array(unit.buffer, staged.byteOffset + staged.byteLength, length + 1);
  const bytes = Buffer.from(unit.buffer, offsets.byteOffset + offsets.byteLength);
  staged.set(values);
  offsets[0] = 0;
  for (let i = 0; i < length; i++) {
    i = unit.spell(staged.byteOffset, i, length, offsets.byteOffset, bytes.byteOffset);
    if (i < length) offsets[i + 1] = offsets[i] + bytes.write(String(values[i]), offsets[i], "latin1");
  }
  const own = offsets.slice();
  return {
    bytes: Buffer.from(bytes.subarray(0, own[length])),
    starts: own.subarray(0, length),
    ends: own.subarray(1),
  };
}

export function joinInVectors(columns: readonly Spans[], separator: number): Uint8Array | undefined {
  const { length } = columns[0].ends;
  const fields = length * columns.length;
  const unit = fields < FEWEST ? undefined : vectorUnit();
  if (!unit) return undefined;
  const { buffer, FREE } = unit;
  const pools = new Set(columns.map(({ bytes }) => bytes));
  const pooled = [...pools].reduce((sum, pool) => sum + pool.length, 0);
  const first = FREE + 12 * columns.length + 8 * fields;
  if (pooled > POOL_PER_FIELD * fields || first + 2 * pooled > buffer.byteLength) return undefined;
  const bytes = new Uint8Array(buffer);
  const integers = new Int32Array(buffer);
  const addresses = new Map<Uint8Array, number>();
  let start = first;
  for (const pool of pools) {
    addresses.set(pool, start);
    bytes.set(pool, start);
    start += pool.length;
  }
  for (const [column, { bytes: pool, starts, ends }] of columns.entries()) {
    const at = FREE / 4 + 3 * columns.length + 2 * length * column;
    integers.set([addresses.get(pool) as number, 4 * at, 4 * (at + length)], FREE / 4 + 3 * column);
    integers.set(starts.subarray(0, length), at);
    integers.set(ends, at + length);
  }
  const end = unit.join(FREE, columns.length, length, separator, start, buffer.byteLength);
  return end < 0 ? undefined : Buffer.from(bytes.subarray(start, end));
}
