/** Which encoding some bytes are in, and their text. */
import { isUtf8 } from "node:buffer";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { DataError, quote } from "@crcp/table";

/** Decodes the next chunk; no chunk means the end. */
export type Decode = (chunk?: Uint8Array) => string;

/** UTF-16 shows by its byte-order mark, or by a zero in every other byte. */
export function wideEncoding(head: Buffer): string | undefined {
  const mark = head.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw new DataError("the file is UTF-32; save it as UTF-8");
  if (mark.startsWith("fffe")) return "utf-16le";
  if (mark.startsWith("feff")) return "utf-16be";
  const start = head.subarray(0, 2048);
  const zeros = [0, 0];
  let controls = 0;
  start.forEach((byte, i) => {
    if (byte === 0) zeros[i & 1]++;
    else if (byte < 9) controls++;
  });
  if (zeros[1] > start.length / 4 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > start.length / 4 && zeros[1] < zeros[0] / 8) return "utf-16be";
  if (controls > 2 && controls > start.length / 100) {
    throw new DataError("the file is binary, and in no format that crcp reads");
  }
  return undefined;
}

/**
 * UTF-8, what the detector is sure of, or else Windows-1252. The detector goes by the letters of running text, so
 * on a table it is sure only of the encodings of Chinese, Japanese and Korean, and its other guesses are often wrong.
 */
export async function encodingOf(bytes: Uint8Array): Promise<string> {
  if (isUtf8(bytes)) return "utf-8";
  const [best] = (await import("chardet")).analyse(bytes.subarray(0, 1 << 16));
  return best?.confidence === 100 && !best.name.startsWith("UTF") ? best.name.toLowerCase() : "windows-1252";
}

export function decoderOf(encoding: string): Decode {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new OptionError(
      msg`${option("encoding")} ${quote(encoding)} is not known; try utf-8, windows-1250 or shift_jis`,
    );
  }
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new DataError(
        msg`the file is not valid ${encoding}; name its encoding with ${option("encoding")}`,
      );
    }
  };
}
