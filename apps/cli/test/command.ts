/** Runs the command in this process, in a folder of its own. Where a real process is the point, `shell` starts one. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { run } from "../src/run.js";
import { streams } from "../src/terminal.js";

export const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "crcp-"));
const home = process.cwd();
process.chdir(folder);
afterAll(() => {
  process.chdir(home);
  rmSync(folder, { recursive: true });
});
// A zone far from UTC, so that any use of local time shows.
process.env.TZ = "Pacific/Auckland";

export interface End {
  file?: string;
  row: number;
  id?: string;
  color: string;
  coords: number[];
  values?: Record<string, number | string>;
}

export interface Line {
  box: number;
  region?: string;
  group?: string;
  groups?: string[];
  per?: string[];
  count?: number;
  distance: number | null;
  a?: End;
  b?: End;
}

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A string is cut at its spaces; in a list, each item is one word. */
type Words = string | readonly string[];

function split(words: Words): readonly string[] {
  return typeof words === "string" ? words.split(" ") : words;
}

export async function crcp(
  words: Words,
  input: string | Uint8Array = "",
  terminal = false,
): Promise<Outcome> {
  const written = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  for (const name of ["stdout", "stderr"] as const) {
    streams[name] = new Writable({
      write(chunk, _, done) {
        written[name].push(chunk);
        done();
      },
    });
  }
  streams.stderr.isTTY = terminal;
  streams.stdin = Readable.from([Buffer.from(input)]);
  const status = await run(split(words));
  return {
    status,
    stdout: Buffer.concat(written.stdout).toString(),
    stderr: Buffer.concat(written.stderr).toString(),
  };
}

/** For tests of pipes, signals and file modes, and all that use `shell`. */
export const posixTest = test.skipIf(process.platform === "win32");

/** Runs a script in which `crcp` is the built command. */
export function shell(script: string): Outcome {
  const prelude = 'node=$0 main=$1; crcp() { "$node" $NODE_FLAGS "$main" "$@"; }';
  return spawnSync("bash", ["-c", `${prelude}\n${script}`, process.execPath, MAIN], {
    cwd: folder,
    encoding: "utf8",
  });
}

/** The JSON lines of a command that must succeed. */
export async function records<Row = Record<string, unknown>>(
  words: Words,
  input?: string | Uint8Array,
): Promise<Row[]> {
  const { status, stdout, stderr } = await crcp([...split(words), "--format", "json"], input);
  expect(status, stderr).toBe(0);
  return stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export function query(words: Words, input?: string | Uint8Array): Promise<Line[]> {
  return records<Line>(["query", ...split(words)], input);
}

/** Each line as its two rows and its distance to three decimals. */
export async function pairs(words: Words, input?: string | Uint8Array): Promise<string[]> {
  return (await query(words, input)).map(({ a, b, distance }) =>
    distance === null ? "none" : `${a?.row}-${b?.row} ${Number(distance.toFixed(3))}`,
  );
}

export function save(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return name;
}

export function read(name: string): string {
  return readFileSync(join(folder, name), "utf8");
}

/** The last digits of a distance on the globe depend on the order of operations. */
export function rounded(text: string): string {
  return text.replace(/\d+\.\d{7,}/g, (number) => Number(number).toFixed(6));
}

/** A CSV table from rows like "A 1,2; B 3,4". */
export function table(rows: string, header = "label,x,y"): string {
  return `${header}\n${rows.replaceAll("; ", "\n").replaceAll(" ", ",")}\n`;
}

export function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export interface Point {
  coords: number[];
  color: string;
}

/** Checks the lines for some boxes against a search that shares no code with the command. */
export function expectWithin(
  lines: Line[],
  points: Point[],
  boxes: number[][],
  p: number,
  epsilon: number,
): void {
  const dims = points[0].coords.length;
  const measure = (u: number[], v: number[]): number => {
    let sum = 0;
    for (let i = 0; i < dims; i++) {
      const gap = Math.abs(u[i] - v[i]);
      sum = p === Infinity ? Math.max(sum, gap) : sum + (p === 2 ? gap * gap : gap ** p);
    }
    return p === Infinity ? sum : sum ** (1 / p);
  };
  const sorted = points.toSorted((u, v) => u.coords[0] - v.coords[0]);
  expect(lines.map(({ box }) => box)).toEqual(boxes.map((_, i) => i + 1));
  boxes.forEach((box, i) => {
    const holds = ({ coords }: Point): boolean =>
      coords.every((x, axis) => box[axis] <= x && x <= box[dims + axis]);
    const inside = sorted.filter(holds);
    let best = Infinity;
    inside.forEach((u, j) => {
      // No norm is less than the difference on one axis.
      for (let k = j + 1; k < inside.length && inside[k].coords[0] - u.coords[0] < best; k++) {
        if (u.color !== inside[k].color) best = Math.min(best, measure(u.coords, inside[k].coords));
      }
    });
    const { a, b, distance } = lines[i];
    expect(distance === null).toBe(best === Infinity);
    if (!a || !b) return;
    const [u, v] = [points[a.row - 1], points[b.row - 1]];
    expect(holds(u) && holds(v) && u.color !== v.color).toBe(true);
    expect(distance).toBeCloseTo(measure(u.coords, v.coords), 9);
    expect(distance).toBeLessThanOrEqual(best * (1 + epsilon) * (1 + 1e-12));
  });
}
