/** What reaches the user's terminal. Text from a file must never act on it. */
import type { Readable, Writable } from "node:stream";
import { printable } from "@crcp/table/printable";

/** The standard streams. Tests put their own in, to run the command without a process. */
export const streams: {
  stdin?: Readable & { isTTY?: boolean };
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable & { isTTY?: boolean };
} = { stdout: process.stdout, stderr: process.stderr };

/** One line on standard error. */
export function say(line: string): void {
  streams.stderr.write(`crcp: ${printable(line)}\n`);
}

/** Shows a job's progress as a bar, but only on a terminal. */
export async function progressBar(): Promise<
  ((done: number, total: number, task: string) => void) | undefined
> {
  if (!streams.stderr.isTTY) return undefined;
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    format: "{task} [{bar}] {percentage}%",
    stream: streams.stderr,
    clearOnComplete: true,
    linewrap: true,
  });
  return (done, total, task) => {
    if (done >= total) bar.stop();
    else if (bar.isActive) bar.update(done / total);
    else bar.start(1, done / total, { task });
  };
}
