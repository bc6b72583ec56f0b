/** What the tests of the whole repository share: its manifests, and a way to run programs. */
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const PACKAGES = readdirSync(join(ROOT, "packages"));
/** Each is `crcp/NAME`. */
export const ENTRIES = readdirSync(join(ROOT, "src"))
  .map((file) => basename(file, ".ts"))
  .filter((name) => name !== "index");

export interface Manifest {
  version: string;
  packageManager: string;
  exports: Record<string, unknown>;
  dependencies?: Record<string, string>;
}

export function manifestOf(...folder: string[]): Manifest {
  return JSON.parse(readFileSync(join(...folder, "package.json"), "utf8"));
}

/** A package and all the packages of ours that it needs. */
export function withDependencies(name: string): string[] {
  const direct = Object.keys(manifestOf(ROOT, "packages", name).dependencies ?? {})
    .filter((dependency) => dependency.startsWith("@crcp/"))
    .map((dependency) => dependency.slice("@crcp/".length));
  return [...new Set([name, ...direct.flatMap(withDependencies)])];
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Gives the program's standard output, and fails with all its output unless it exits with 0. */
export function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  // What the package manager and the test runner tell their own children would mislead these.
  const inherited = /^(npm_(?!config_(registry|cache|.*proxy|cafile))|pnpm_|VITEST|NODE_PATH|NODE_ENV)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // On Windows, npm and the commands that it installs are batch files.
  const shell = process.platform === "win32" && !["node", "git"].includes(program);
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, shell, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** The packages that have public names. The others only serve their siblings. */
export const PUBLIC_PACKAGES = PACKAGES.filter((name) => ENTRIES.includes(name));
