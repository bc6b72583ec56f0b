/** The two kinds of compression that Arrow allows. */
import { CompressionType } from "@uwdata/flechette";
import { getCompressionCodec, setCompressionCodec } from "@uwdata/flechette/src/compression.js";
import { decompress } from "fzstd";
import lz4 from "lz4js";

/** Walks an LZ4 frame itself, since the library trusts the blocks' lengths and misplaces their checksums. */
function fromLz4(packed: Uint8Array, size: number): Uint8Array {
  const frame = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  // No byte of LZ4 stands for more than 255.
  if (frame.readUInt32LE(0) !== 0x184d2204 || size > 255 * frame.length)
    throw new Error("an LZ4 frame is faulty");
  const [hasChecksums, hasSize] = [frame[4] & 0x10, frame[4] & 0x08];
  const bytes = new Uint8Array(size);
  let filled = 0;
  for (let at = hasSize ? 15 : 7, word = frame.readUInt32LE(at); word !== 0; word = frame.readUInt32LE(at)) {
    const [start, length] = [at + 4, word & 0x7fffffff];
    if (start + length > frame.length) throw new Error("an LZ4 block runs past its frame");
    if (word === length) filled = lz4.decompressBlock(frame, bytes, start, length, filled);
    else {
      bytes.set(frame.subarray(start, start + length), filled);
      filled += length;
    }
    at = start + length + (hasChecksums ? 4 : 0);
  }
  return bytes.subarray(0, exactly(filled, size));
}

function fromZstd(packed: Uint8Array, size: number): Uint8Array {
  const bytes = decompress(packed);
  exactly(bytes.length, size);
  // A block that is stored as it is comes back as a view, which need not be aligned for numbers.
  return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
}

function exactly(length: number, size: number): number {
  if (length !== size) throw new Error(`a buffer unpacks to ${length} bytes, not ${size}`);
  return length;
}

/** The library's codecs are global, so those that the program has set stay. */
export function addCodecs(): void {
  const encode = (): never => {
    throw new Error("this codec only decodes");
  };
  for (const [type, decode] of [
    [CompressionType.LZ4_FRAME, fromLz4],
    [CompressionType.ZSTD, fromZstd],
  ] as const) {
    if (!getCompressionCodec(type)) setCompressionCodec(type, { decode, encode });
  }
}
