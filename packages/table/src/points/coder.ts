/** Numbers the distinct labels of a column. A value's text is made once, and after that it is known by its bytes. */
import { LimitError } from "@crcp/geometry";
import { counted, quote } from "../errors.js";
import { limits } from "../limits.js";
import { withRoom } from "../values/columns.js";
import { toLabel } from "../values/labels.js";
import { cellAt } from "../vectors/cells.js";
import { dictionaryOf, keysOf } from "../vectors/take.js";
import { copyBytes, isNull, type Spans, spansOf, TYPE, type Vector } from "../vectors/vector.js";

export class Coder {
  readonly labels: string[] = [];
  private readonly codes = new Map<string, number>();
  private spellings = new Spellings();
  /** The type of the values in `spellings`, since the same bytes mean something else in another. */
  private type = "";
  private dictionary: { values: Vector; codes: Int32Array } | undefined;

  constructor(private readonly column: string) {}

  /** Writes the code of each of `entries` to `codes`, in order. */
  read(vector: Vector, entries: Int32Array, codes: Int32Array): void {
    if (vector.dictionary) this.readKeys(vector, entries, codes);
    else if (vector.cells) this.readCells(vector, entries, codes);
    else {
      const spans = spansOf(vector) ?? fixedSpans(vector);
      if (spans) this.readBytes(vector, spans, entries, codes);
      else this.readCells(vector, entries, codes);
    }
  }

  /** The code of the empty label, or −1 if no value has been empty. */
  get empty(): number {
    return this.codes.get("") ?? -1;
  }

  codeOf(label: string): number {
    const known = this.codes.get(label);
    if (known !== undefined) return known;
    if (this.labels.length === limits.labels) {
      const { column } = this;
      throw new LimitError(`column ${quote(column)} has more than ${counted(limits.labels, "label")}`, {
        column,
      });
    }
    // V8 makes a long substring a view that keeps its whole chunk alive, so keep a copy.
    const own = label.length < 13 ? label : Buffer.from(label, "utf16le").toString("utf16le");
    this.codes.set(own, this.labels.length);
    return this.labels.push(own) - 1;
  }

  private readKeys(vector: Vector, entries: Int32Array, codes: Int32Array): void {
    const values = dictionaryOf(vector);
    if (this.dictionary?.values !== values) {
      this.dictionary = { values, codes: new Int32Array(values.length).fill(-1) };
    }
    const known = this.dictionary.codes;
    const keys = keysOf(vector);
    for (let i = 0; i < entries.length; i++) {
      const key = keys[entries[i]];
      if (key < 0 || key >= known.length) codes[i] = this.codeOf("");
      else {
        if (known[key] < 0) known[key] = this.codeOf(toLabel(cellAt(values, key)));
        codes[i] = known[key];
      }
    }
  }

  private readCells(vector: Vector, entries: Int32Array, codes: Int32Array): void {
    let last: unknown;
    for (let i = 0; i < entries.length; i++) {
      const cell = cellAt(vector, entries[i]);
      codes[i] = i > 0 && cell === last ? codes[i - 1] : this.codeOf(toLabel(cell));
      last = cell;
    }
  }

  private readBytes(
    vector: Vector,
    { bytes, starts, ends }: Spans,
    entries: Int32Array,
    codes: Int32Array,
  ): void {
    const type = JSON.stringify(vector.type);
    if (type !== this.type) [this.type, this.spellings] = [type, new Spellings()];
    const { spellings } = this;
    const hasNulls = vector.nullCount > 0;
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      let code =
        hasNulls && isNull(vector, entry)
          ? this.codeOf("")
          : spellings.find(bytes, starts[entry], ends[entry]);
      if (code < 0) {
        code = this.codeOf(toLabel(cellAt(vector, entry)));
        spellings.add(bytes, starts[entry], ends[entry], code);
      }
      codes[i] = code;
    }
  }
}

/** The bytes of numbers and times. */
function fixedSpans({ type: { typeId }, values, length }: Vector): Spans | undefined {
  if (!values || (typeId !== TYPE.Int && typeId !== TYPE.Float && typeId !== TYPE.Timestamp))
    return undefined;
  const offsets = new Int32Array(length + 1);
  for (let i = 0; i <= length; i++) offsets[i] = i * values.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  return { bytes, starts: offsets, ends: offsets.subarray(1) };
}

/** Past so many spellings, a column's values hardly repeat, and the table would only cost memory. */
const MOST_SPELLINGS = 1 << 17;
/** No search is longer, so that values made to collide cannot slow it. What is not found is looked up as text. */
const PROBES = 8;

/** A hash table from bytes to codes, with open addressing. */
class Spellings {
  /** Four numbers a slot: the hash, the start and the end in `pool`, and the code plus one, or 0 if it is free. */
  private slots = new Int32Array(4 << 8);
  private pool = new Uint8Array(1 << 10);
  private used = 0;
  private count = 0;

  /** The code, or −1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const { slots, pool } = this;
    const hash = hashOf(bytes, start, end);
    for (let probe = 0; probe < PROBES; probe++) {
      const slot = ((hash + probe) << 2) & (slots.length - 1);
      if (slots[slot + 3] === 0) break;
      if (slots[slot] !== hash || slots[slot + 2] - slots[slot + 1] !== end - start) continue;
      let at = start;
      for (let own = slots[slot + 1]; at < end && pool[own] === bytes[at]; own++) at++;
      if (at === end) return slots[slot + 3] - 1;
    }
    return -1;
  }

  add(bytes: Uint8Array, start: number, end: number, code: number): void {
    if (this.count === MOST_SPELLINGS || end - start > 200) return;
    if (16 * ++this.count > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(4 * old.length);
      for (let slot = 0; slot < old.length; slot += 4)
        if (old[slot + 3] > 0) this.place(old.subarray(slot, slot + 4));
    }
    this.pool = withRoom(this.pool, this.used + end - start);
    this.place([hashOf(bytes, start, end), this.used, this.used + end - start, code + 1]);
    this.used = copyBytes(bytes, start, end, this.pool, this.used);
  }

  private place(entry: ArrayLike<number>): void {
    for (let probe = 0; probe < PROBES; probe++) {
      const slot = ((entry[0] + probe) << 2) & (this.slots.length - 1);
      if (this.slots[slot + 3] > 0) continue;
      this.slots.set(entry, slot);
      return;
    }
  }
}

/** FNV-1a, with its high bits folded into the low ones that choose the slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}
