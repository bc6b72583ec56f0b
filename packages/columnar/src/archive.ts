/** The files in a zip archive, unpacked as they are read. */
import { crc32 } from "node:zlib";
import { LimitError } from "@crcp/geometry";
import { asDataError, counted, DataError, type Input, limits, quote } from "@crcp/table";
import { type Entry, fromBufferPromise, openPromise, type ZipFile } from "yauzl";

const DAMAGED = "the zip archive is cut short or damaged";

export interface Packed {
  path: string;
  size: number;
  chunks(): AsyncGenerator<Buffer>;
}

/** Folders are left out, and so are the hidden twins that macOS adds. */
export async function openArchive(input: Input): Promise<Packed[]> {
  const files: Packed[] = [];
  try {
    const zip = input.path
      ? await openPromise(input.path, { autoClose: false })
      : await fromBufferPromise(Buffer.from(await input.whole()));
    input.onClose(() => zip.close());
    for await (const entry of zip.eachEntry()) {
      const { fileName: path, uncompressedSize: size } = entry;
      if (!/\/$|(^|\/)\._/.test(path)) files.push({ path, size, chunks: () => unpack(zip, entry) });
    }
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
  return files;
}

async function* unpack(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  const name = quote(entry.fileName);
  if (!entry.canDecodeFileData()) {
    const cause = entry.isEncrypted() ? "has a password" : "is not packed by the usual method";
    throw new DataError(`${name} in the zip archive ${cause}; unpack it first`);
  }
  if (entry.uncompressedSize > limits.unpackedBytes) {
    throw new LimitError(`${name} unpacks to more than ${counted(limits.unpackedBytes, "byte")}`);
  }
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw asDataError(error, DAMAGED);
  }
  if (checksum !== entry.crc32) throw new DataError(`${DAMAGED}: the checksum of ${name} is wrong`);
}
