/** Writing a file so that nothing is lost: under a temporary name, flushed to disk, then renamed. */
import { constants, rmSync, type Stats } from "node:fs";
import { access, type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { CrcpError, OptionError } from "@crcp/engine";

/** One write call takes less than 2 GiB, and a short one lets a signal in. */
const LARGEST_WRITE = 1 << 26;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const REASONS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  ENOSPC: "the disk is full",
  EFBIG: "it would be larger than the system allows",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
};

function statusOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

function cannotWrite(path: string, error: unknown): CrcpError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new CrcpError(`cannot write ${path}: ${REASONS[code] ?? message}`);
}

/** Refuses, before any long work, a path that cannot be written or that is one of the inputs. */
export async function checkOutput(path: string, inputs: readonly (string | undefined)[]): Promise<void> {
  if (path === "" || path === "-") throw new OptionError("the output needs a file name");
  const target = await statusOf(path);
  if (target?.isDirectory()) throw new OptionError(`cannot write ${path}: it is a folder`);
  if (target && !target.isFile()) return;
  for (const input of inputs) {
    const source = input === undefined ? undefined : await statusOf(input === "-" ? "/dev/stdin" : input);
    if (target && source && target.ino === source.ino && target.dev === source.dev) {
      throw new OptionError(`${path} is an input; writing to it would lose it`);
    }
  }
  await access(dirname(path), constants.W_OK).catch((error) => {
    throw cannotWrite(path, error);
  });
}

export async function writeAtomically(path: string, chunks: readonly Uint8Array[]): Promise<void> {
  try {
    const old = await statusOf(path);
    // A pipe or a device is written to, and a link is followed: neither is replaced.
    if (old && !old.isFile()) await writeAll(await open(path, "w"), chunks, false);
    else await replace(old ? await realpath(path) : path, chunks, old?.mode);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

async function replace(path: string, chunks: readonly Uint8Array[], mode?: number): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  const interrupted = (signal: NodeJS.Signals): void => {
    rmSync(temporary, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    await writeAll(await open(temporary, "w", mode), chunks, true);
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}

async function writeAll(handle: FileHandle, chunks: readonly Uint8Array[], flush: boolean): Promise<void> {
  try {
    for (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        at += (await handle.write(chunk.subarray(at, at + LARGEST_WRITE))).bytesWritten;
      }
    }
    if (flush) await handle.sync();
  } finally {
    await handle.close();
  }
}
