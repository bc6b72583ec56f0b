/** Writing a file so that nothing is lost: under a temporary name, flushed to disk, then renamed. */
import { constants, type Stats } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { CrcpError, OptionError } from "@crcp/geometry";
import { msg, option, show } from "@crcp/geometry/internal";
import type { InputFile } from "./input-file.js";
import type { Output, OutputOptions, OutputStream } from "./options.js";
import { addTemporary, removeTemporary } from "./temporary.js";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** One write call takes less than 2 GiB, and a short one lets a signal in. */
const LARGEST_WRITE = 1 << 26;
const FLUSHED_AT_ONCE = 1 << 25;
const MOST_LINKS = 40;
/** The names of the files that a process holds open. `/dev/stdout` is a link to one. */
const DESCRIPTOR = /^\/(?:dev|proc\/(?:self|\d+))\/fd\/(\d+)$/;
const REASONS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  ENOSPC: "the disk is full",
  EFBIG: "it would be larger than the system allows",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
};

/** Counts the temporary files, so that two jobs of one process never share one. */
let written = 0;

function statusOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

/** Gives a failure of the system as our own error. Others come from making the content, and pass through. */
function cannotWrite(path: string, error: unknown): unknown {
  const { code = "", syscall, message } = error as NodeJS.ErrnoException;
  return syscall ? new CrcpError(`cannot write ${path}: ${REASONS[code] ?? message}`) : error;
}

/** Where a path leads, even if no file is there yet. It stops at an open file's name, which is not that file's place. */
async function follow(path: string): Promise<string> {
  let current = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    current = join(await realpath(dirname(current)), basename(current));
    const target = DESCRIPTOR.test(current) ? undefined : await readlink(current).catch(() => undefined);
    if (target === undefined) return current;
    current = resolve(dirname(current), target);
  }
  throw new CrcpError(`cannot write ${path}: its links go round in a circle`);
}

/** Refuses, before any long work, an output that cannot be written or that is one of the inputs. */
export async function checkOutputs(
  { output, plot }: OutputOptions,
  inputs: readonly InputFile[],
): Promise<void> {
  if (/\.(png|jpe?g|pdf|html?)$/i.test(plot ?? ""))
    throw new OptionError(msg`${option("plot")} writes SVG; name the file .svg`);
  if (output !== undefined && typeof output !== "string" && typeof output?.write !== "function") {
    throw new OptionError(msg`${option("output")} must be a path or a stream, but is ${show(output)}`);
  }
  const places: (string | undefined)[] = [];
  for (const path of [output, plot].filter((path) => typeof path === "string")) {
    places.push(
      await checkOutput(path, inputs).catch((error) => {
        throw cannotWrite(path, error);
      }),
    );
  }
  if (places[0] && places[0] === places[1])
    throw new OptionError(msg`${option("output")} and ${option("plot")} name the same file`);
}

/** Gives the file that will be replaced or made, unless the path is a pipe or the like. */
async function checkOutput(path: string, inputs: readonly InputFile[]): Promise<string | undefined> {
  if (path === "" || path === "-") throw new OptionError("the output needs a file name");
  const target = await statusOf(path);
  if (target?.isDirectory() || path.endsWith("/"))
    throw new OptionError(`cannot write ${path}: it is a folder`);
  if (target && !target.isFile()) return undefined;
  for (const input of inputs) {
    const source = await input.status();
    if (target && source && target.ino === source.ino && target.dev === source.dev) {
      throw new OptionError(`${path} is an input; writing to it would lose it`);
    }
    if (
      source?.isDirectory() &&
      (await follow(path)).startsWith((await realpath(input.source as string)) + sep)
    ) {
      throw new OptionError(
        `${path} is inside the input ${input.name}, and would become a part of its table`,
      );
    }
  }
  const place = await follow(path);
  if (DESCRIPTOR.test(place)) return undefined;
  // Renaming asks only the folder's leave, and an administrator passes every check, so the mode is looked at too.
  if (target && (target.mode & 0o222) === 0) throw new CrcpError(`cannot write ${path}: it is read-only`);
  if (target) await access(place, constants.W_OK);
  await access(dirname(place), constants.W_OK);
  return place;
}

export function neededOutput({ spec, options }: { spec: { name: string }; options: OutputOptions }): Output {
  if (options.output === undefined) throw new OptionError(msg`${spec.name} needs ${option("output")}`);
  return options.output;
}

export function writeOutput(output: Output, chunks: Chunks): Promise<void> {
  return typeof output === "string" ? writeAtomically(output, chunks) : print(output, chunks);
}

/** Writes no faster than the stream's reader reads. */
async function print(stream: OutputStream, chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    await new Promise((done, fail) =>
      stream.write(chunk, (error) => (error ? fail(error) : done(undefined))),
    );
    // A write to a file never waits, and without a pause no signal would be heard.
    await setImmediate();
  }
}

async function writeAtomically(path: string, chunks: Chunks): Promise<void> {
  try {
    const place = await follow(path);
    const descriptor = DESCRIPTOR.exec(place)?.[1];
    const old = await statusOf(place);
    // A pipe, a device or a file that is already open is written to, and never replaced.
    if (descriptor === "1") await print(process.stdout, chunks);
    else if (descriptor || (old && !old.isFile())) await writeAll(await open(place, "a"), chunks);
    else await replace(place, chunks, old);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

async function replace(path: string, chunks: Chunks, old: Stats | undefined): Promise<void> {
  const temporary = `${path}.${process.pid}-${++written}.tmp`;
  // The longest search comes before the first chunk. Until there is a file to remove, a signal ends it at once.
  const content = await started(chunks);
  addTemporary(temporary);
  try {
    await writeAll(await open(temporary, "w", old?.mode), content, async (handle) => {
      if (old) {
        // Only some users may give a file away, and only some disks have modes. The mode of `open` is cut by the umask.
        await handle.chown(old.uid, old.gid).catch(() => {});
        await handle.chmod(old.mode).catch(() => {});
      }
      await handle.sync();
    });
    await rename(temporary, path);
  } finally {
    removeTemporary(temporary);
  }
}

/** The same chunks, once the first has been made. */
async function started(chunks: Chunks): Promise<Chunks> {
  const rest = (async function* all() {
    yield* chunks;
  })();
  const first = await rest.next();
  return (async function* again() {
    if (!first.done) yield first.value;
    yield* rest;
  })();
}

async function writeAll(
  handle: FileHandle,
  chunks: Chunks,
  finish?: (handle: FileHandle) => Promise<void>,
): Promise<void> {
  async function write(chunk: Uint8Array): Promise<void> {
    for (let at = 0; at < chunk.length; ) {
      at += (await handle.write(chunk.subarray(at, at + LARGEST_WRITE))).bytesWritten;
    }
  }
  // Each chunk is written while the next is made.
  let writing: Promise<void> | undefined;
  // A file that is to be flushed is flushed as it grows, which leaves little to wait for at the end.
  let flushing = Promise.resolve();
  let unflushed = 0;
  try {
    for await (const piece of chunks) {
      await writing;
      unflushed += piece.length;
      if (finish && unflushed > FLUSHED_AT_ONCE) {
        unflushed = 0;
        flushing = flushing.then(() => handle.datasync());
        flushing.catch(() => {});
      }
      writing = write(typeof piece === "string" ? Buffer.from(piece) : piece);
      // Each failure is thrown where it is awaited.
      writing.catch(() => {});
    }
    await writing;
    await flushing;
    await finish?.(handle);
  } finally {
    await handle.close();
  }
}
