/** A text file as a stream of UTF-8, whatever its encoding, in which every kind of line end is "\n". */
import { isAscii, isUtf8 } from "node:buffer";
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { type Context, counted, DataError, type Input, limits } from "@crcp/table";
import { type Decode, decoderOf, encodingOf, wideEncoding } from "./encoding.js";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;

/** Each chunk holds whole characters. */
export async function* readUtf8(input: Input, context: Context): AsyncGenerator<Buffer> {
  let isFirst = true;
  let afterReturn = false;
  let blankLines = 0;
  for await (let chunk of transcoded(input, context)) {
    if (chunk.length === 0) continue;
    if (isFirst && chunk.toString("hex", 0, 3) === "efbbbf") chunk = chunk.subarray(3);
    if (afterReturn && chunk[0] === NEWLINE) chunk = chunk.subarray(1);
    isFirst = false;
    afterReturn = chunk[chunk.length - 1] === RETURN;
    if (chunk.includes(RETURN)) chunk = withoutReturns(chunk);
    blankLines += blankLinesIn(chunk);
    checkBlankLines(blankLines);
    yield chunk;
  }
}

/** Its pieces are small enough that the strings cut from one die in the young generation. */
export async function* asText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const chunk of chunks) {
    for (let start = 0, end = 0; start < chunk.length; start = end) {
      end = Math.min(start + (1 << 16), chunk.length);
      while ((chunk[end] & 0xc0) === 0x80) end++;
      yield chunk.toString(isAscii(chunk.subarray(start, end)) ? "latin1" : "utf8", start, end);
    }
  }
}

/** Unless the encoding is named or is UTF-16, the first chunk that is not plain ASCII decides. */
async function* transcoded(input: Input, context: Context): AsyncGenerator<Buffer> {
  const named = context.options.encoding ?? wideEncoding(input.head);
  let decode: Decode | undefined = named === undefined ? undefined : decoderOf(named);
  let isWestern = false;
  let sawUtf8 = false;
  let held: Buffer = Buffer.alloc(0);
  const convert = async (bytes: Buffer): Promise<Buffer> => {
    if (!decode && isAscii(bytes)) return bytes;
    if (!decode && isUtf8(bytes)) {
      sawUtf8 = true;
      return bytes;
    }
    if (!decode && !sawUtf8) {
      const encoding = await encodingOf(
        bytes.subarray(Math.max(0, bytes.findIndex((byte) => byte > 127) - 100)),
      );
      context.choice(
        msg`the file is not UTF-8 and is read as ${encoding}; ${option("encoding")} names another`,
      );
      [decode, isWestern] = [decoderOf(encoding), encoding === "windows-1252"];
    }
    // One label in two encodings would become two colors. A UTF-8 mark or accent is hardly ever meant in Windows-1252.
    if (!decode || (isWestern && /\xef\xbb\xbf|\xc3[\xa0-\xbf]/.test(bytes.toString("latin1")))) {
      throw new DataError(
        msg`the file mixes UTF-8 with another encoding; mend it, or name one with ${option("encoding")}`,
      );
    }
    return Buffer.from(decode(bytes));
  };
  for await (const chunk of input.chunks()) {
    const all =
      held.length > 0
        ? Buffer.concat([held, chunk])
        : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    // Hold back what may be the start of a character that the next chunk completes.
    const tail = Math.max(all.length - 3, 0);
    const lead = all.subarray(tail).findLastIndex((byte) => byte >= 0xc0);
    held = all.subarray(lead < 0 ? all.length : tail + lead);
    yield await convert(all.subarray(0, all.length - held.length));
  }
  yield await convert(held);
  if (decode) yield Buffer.from(decode());
}

function withoutReturns(chunk: Buffer): Buffer {
  const copy = Buffer.from(chunk);
  let size = 0;
  let from = 0;
  for (let at = copy.indexOf(RETURN); at >= 0; at = copy.indexOf(RETURN, from)) {
    copy.copyWithin(size, from, at);
    size += at - from;
    from = at + (copy[at + 1] === NEWLINE ? 2 : 1);
    copy[size++] = NEWLINE;
  }
  copy.copyWithin(size, from);
  return copy.subarray(0, size + copy.length - from);
}

/** Counts only those at the start of a chunk, which is enough to see a flood of them at no cost to other files. */
function blankLinesIn(chunk: Buffer): number {
  let count = 0;
  for (let at = 0; at < chunk.length && chunk[at] <= SPACE; at++) if (chunk[at] === NEWLINE) count++;
  return Math.max(count - 1, 0);
}

export function checkBlankLines(count: number): void {
  if (count <= limits.blankLines) return;
  throw new LimitError(`the file has more than the limit of ${counted(limits.blankLines, "blank line")}`);
}

export function checkLength(length: number, place: string): void {
  if (length > limits.lineLength) {
    throw new LimitError(`${place} is longer than the limit of ${counted(limits.lineLength, "character")}`);
  }
}

/** Whole lines, a batch for each piece of text. */
export async function* readLines(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let open = "";
  let count = 0;
  for await (const piece of text) {
    const lines = piece.split("\n");
    lines[0] = open + lines[0];
    checkLength(lines[0].length, `line ${count + 1}`);
    open = lines.pop() as string;
    count += lines.length;
    yield lines;
  }
  if (open) yield [open];
}
