/**
 * The bytes of a file, a pipe or a buffer, with gzip undone. The first bytes can be looked at before
 * reading; a regular file can also be read at any offset.
 */
import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { LimitError } from "@crcp/geometry";
import { asDataError, counted, DataError } from "./errors.js";
import { limits } from "./limits.js";

/** A path, the bytes of a file, or a stream of bytes or text such as `process.stdin`. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array | string>;

export interface RandomAccess {
  readonly byteLength: number;
  slice(start: number, end?: number): ArrayBuffer | Promise<ArrayBuffer>;
}

const HEAD = 1 << 16;
/** Small enough to stay in the processor's cache while it is read. */
const CHUNK = 1 << 19;
/** One read call takes less than 2 GiB. */
const LARGEST_READ = 1 << 30;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission to read it is denied",
};

export class Input {
  /** The path that it was opened by, also if it is packed. */
  name: string | undefined;
  private readonly cleanups: (() => unknown)[] = [];
  private held: Promise<ArrayBuffer> | undefined;

  private constructor(
    /** The first 64 KiB or more, or all there is. */
    readonly head: Buffer,
    private readonly rest: AsyncGenerator<Uint8Array>,
    private readonly file?: { path: string; size: number },
    /** Set for a folder, which has no bytes of its own. */
    readonly folder?: string,
  ) {
    this.name = file?.path;
  }

  static async open(source: Source): Promise<Input> {
    if (typeof source === "string" && (await stat(source).catch(() => undefined))?.isDirectory()) {
      return new Input(Buffer.alloc(0), pieces(new Uint8Array(0)), undefined, source);
    }
    const raw = pieces(source);
    const head = await take(raw);
    if (head[0] === 0x1f && head[1] === 0x8b) {
      const unpacked = gunzip(new Input(head, raw).chunks());
      return Object.assign(
        new Input(await take(unpacked), unpacked),
        typeof source === "string" && { name: source },
      );
    }
    if (typeof source !== "string") return new Input(head, raw);
    const status = await stat(source);
    return new Input(head, raw, status.isFile() ? { path: source, size: status.size } : undefined);
  }

  /** The path, if the bytes are those of a regular file. */
  get path(): string | undefined {
    return this.file?.path;
  }

  /** All the bytes, from the start. An input can be read once. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    yield this.head;
    yield* this.rest;
  }

  async randomAccess(): Promise<RandomAccess> {
    const { file } = this;
    if (file) {
      const slice = (start: number, end = file.size): Promise<ArrayBuffer> =>
        readRange(file.path, Math.max(start, 0), Math.min(end, file.size));
      return { byteLength: file.size, slice };
    }
    return this.whole();
  }

  /** All the bytes in one buffer. A regular file may have any size. */
  whole(): Promise<ArrayBuffer> {
    this.held ??= this.readWhole();
    return this.held;
  }

  private async readWhole(): Promise<ArrayBuffer> {
    if (this.file) return readRange(this.file.path, 0, this.file.size);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.chunks()) {
      size += chunk.length;
      if (size > limits.heldBytes) {
        throw new LimitError(
          `this format is held whole, and the limit for a pipe or gzip is ${counted(limits.heldBytes, "byte")}; give it as a plain file`,
        );
      }
      chunks.push(chunk);
    }
    const bytes = new Uint8Array(size);
    let at = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes.buffer;
  }

  /** Has `cleanup` run when the input is closed, the latest first. */
  onClose(cleanup: () => unknown): void {
    this.cleanups.unshift(cleanup);
  }

  async close(): Promise<void> {
    for (const cleanup of this.cleanups.splice(0)) await cleanup();
    await this.rest.return(undefined);
  }
}

async function* pieces(source: Source): AsyncGenerator<Uint8Array> {
  try {
    const stream =
      typeof source === "string" ? createReadStream(source, { highWaterMark: 2 * CHUNK }) : source;
    let held = "";
    for await (let chunk of stream instanceof Uint8Array ? [stream] : stream) {
      if (typeof chunk === "string") {
        // A piece of text may end between the two halves of a character.
        const text: string = held + chunk;
        held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
        chunk = Buffer.from(text.slice(0, text.length - held.length));
      }
      for (let at = 0; at < chunk.length; at += CHUNK) yield chunk.subarray(at, at + CHUNK);
    }
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
    throw reason ? new DataError(reason) : asDataError(error, "reading failed");
  }
}

async function take(chunks: AsyncGenerator<Uint8Array>): Promise<Buffer> {
  const taken: Uint8Array[] = [];
  for (let size = 0; size < HEAD; ) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  return Buffer.concat(taken);
}

async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  // A failure anywhere in the pipeline surfaces in the loop below.
  const stream = pipeline(Readable.from(packed), createGunzip({ chunkSize: HEAD }), () => {});
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > limits.unpackedBytes) {
        throw new LimitError(`the gzip data unpacks to more than ${counted(limits.unpackedBytes, "byte")}`);
      }
      yield chunk;
    }
  } catch (error) {
    throw asDataError(error, "the gzip data is cut short or damaged");
  }
}

async function readRange(path: string, start: number, end: number): Promise<ArrayBuffer> {
  const buffer = new ArrayBuffer(Math.max(end - start, 0));
  const handle = await open(path);
  try {
    for (let at = 0; at < buffer.byteLength; ) {
      const view = new Uint8Array(buffer, at, Math.min(LARGEST_READ, buffer.byteLength - at));
      const { bytesRead } = await handle.read(view, 0, view.length, start + at);
      if (bytesRead === 0) throw new DataError("the file shrank while it was being read");
      at += bytesRead;
    }
    return buffer;
  } finally {
    await handle.close();
  }
}
