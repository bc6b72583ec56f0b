/** A page's input as JSON. Numeric arrays travel as base64 of their bytes, which keeps every bit and infinity. */
import type { PageInput } from "../types.js";

const ARRAYS = { Float64Array, Uint32Array };

/** An object of this shape stands for a typed array or for a number that JSON cannot hold. */
type Packed = { $array: keyof typeof ARRAYS; base64: string } | { $number: string };

function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192)
    pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(pieces.join(""));
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

function packValue(_key: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value))
    return { $number: String(value) } satisfies Packed;
  if (!(value instanceof Float64Array || value instanceof Uint32Array)) return value;
  return {
    $array: value instanceof Float64Array ? "Float64Array" : "Uint32Array",
    base64: toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
  } satisfies Packed;
}

function unpackValue(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const packed = value as Packed;
  if ("$number" in packed) return Number(packed.$number);
  return "$array" in packed ? new ARRAYS[packed.$array](fromBase64(packed.base64)) : value;
}

export function pack(input: PageInput): string {
  const { colors, ids, rows, box, files, groups } = input;
  const plain: PageInput = {
    ...input,
    colors: Uint32Array.from(colors),
    ids: ids && Array.from(ids),
    rows: rows && Uint32Array.from(rows),
    files: files && { labels: files.labels, codes: Uint32Array.from(files.codes) },
    groups: groups?.map((group) => ({ ...group, members: Uint32Array.from(group.members) })),
    box: box && { min: Array.from(box.min), max: Array.from(box.max) },
  };
  return JSON.stringify(plain, packValue);
}

export function unpack(json: string): PageInput {
  return JSON.parse(json, unpackValue);
}
