/** The frames of `_child.py`: two lengths, a header of JSON and a body. The pipes block, which answers soonest. */
import { readSync, writeSync } from "node:fs";

const LENGTHS = 12;

export interface Frame<Header> {
  header: Header;
  body: Buffer;
}

function read(length: number): Buffer {
  // Never from the shared pool, so that numbers in it are aligned.
  const bytes = length > 64 ? Buffer.allocUnsafeSlow(length) : Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const count = readSync(0, bytes, at, Math.min(length - at, 1 << 30), null);
    if (count === 0) process.exit();
    at += count;
  }
  return bytes;
}

export function receive<Header>(): Frame<Header> {
  const lengths = read(LENGTHS);
  // JSON has no infinity, so Python wraps it.
  const header = JSON.parse(read(lengths.readUInt32LE(0)).toString(), (_, value) =>
    value?.$number === undefined ? value : Number(value.$number),
  );
  return { header, body: read(Number(lengths.readBigUInt64LE(4))) };
}

export function send(header: object, body?: Uint8Array): void {
  const start = Buffer.from(" ".repeat(LENGTHS) + JSON.stringify(header));
  start.writeUInt32LE(start.length - LENGTHS, 0);
  start.writeBigUInt64LE(BigInt(body?.length ?? 0), 4);
  for (const bytes of body ? [start, body] : [start]) {
    for (let at = 0; at < bytes.length; ) at += writeSync(1, bytes, at, Math.min(bytes.length - at, 1 << 30));
  }
}
