/** Runs the built command, as a user does, in a folder of its own. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "crcp-"));
afterAll(() => rmSync(folder, { recursive: true }));

export interface End {
  row: number;
  id?: string;
  color: string;
  coords: number[];
  values?: Record<string, number | string>;
}

export interface Line {
  box: number;
  group?: string;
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

export function crcp(words: Words, input?: string | Uint8Array): Outcome {
  const args = typeof words === "string" ? words.split(" ") : words;
  // A zone far from UTC, so that any use of local time shows.
  const env = { ...process.env, TZ: "Pacific/Auckland" };
  return spawnSync(process.execPath, [MAIN, ...args], {
    cwd: folder,
    input,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

/** The JSON lines of a query that must succeed. */
export function query(words: Words, input?: string | Uint8Array): Line[] {
  const args = typeof words === "string" ? words.split(" ") : words;
  const { status, stdout, stderr } = crcp(["query", ...args, "--format", "json"], input);
  expect(status, stderr).toBe(0);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Each line as its two rows and its distance to three decimals. */
export function pairs(words: Words, input?: string | Uint8Array): string[] {
  return query(words, input).map(({ a, b, distance }) =>
    distance === null ? "none" : `${a?.row}-${b?.row} ${Number(distance.toFixed(3))}`,
  );
}

export function save(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return name;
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
