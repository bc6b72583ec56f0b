/** Files that must not outlive a job, however the process ends. */
import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const paths = new Set<string>();

/** Signals are heard only while there is such a file, since a listener keeps one from ending a long search. */
export function addTemporary(path: string): void {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    for (const signal of SIGNALS) process.on(signal, interrupted);
  }
  paths.add(path);
}

export function removeTemporary(path: string): void {
  rmSync(path, { force: true, recursive: true });
  if (!paths.delete(path) || paths.size > 0) return;
  process.off("exit", removeAll);
  for (const signal of SIGNALS) process.off(signal, interrupted);
}

function removeAll(): void {
  for (const path of paths) removeTemporary(path);
}

function interrupted(signal: NodeJS.Signals): void {
  // A program that listens for the signal itself decides whether it ends the process.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.kill(process.pid, signal);
}
